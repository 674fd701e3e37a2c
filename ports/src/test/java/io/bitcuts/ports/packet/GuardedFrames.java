package io.bitcuts.ports.packet;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.shim.Libc;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;

/** Pages for frames, each between two that cannot be read. A read outside a frame placed at an edge is a fault. */
final class GuardedFrames {
    static final int PAGE_BYTES = 4096;

    private final MemorySegment pages;

    GuardedFrames(int slots) {
        pages = Arena.global().allocate((2L * slots + 1) * PAGE_BYTES, PAGE_BYTES);
        var protect = Libc.function("mprotect", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT));
        for (long page = 0; page <= 2L * slots; page += 2) {
            assertThat(Libc.call(protect, pages.asSlice(page * PAGE_BYTES), (long) PAGE_BYTES, 0))
                    .isZero();
        }
    }

    long place(int slot, byte[] frame, boolean atEnd) {
        long offset = (2L * slot + 1) * PAGE_BYTES + (atEnd ? PAGE_BYTES - frame.length : 0);
        pages.asSlice(offset).copyFrom(MemorySegment.ofArray(frame));
        return pages.address() + offset;
    }
}
