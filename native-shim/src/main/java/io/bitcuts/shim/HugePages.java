package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Memory on transparent huge pages, where the host allows them, and on ordinary pages elsewhere. */
public final class HugePages {
    private static final long PAGE_BYTES = 2L << 20;
    /** Below this the first-level TLB covers the memory anyway. */
    private static final long WORTHWHILE_BYTES = 256L << 10;

    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_PRIVATE_ANONYMOUS = 0x22;
    private static final long MAP_FAILED = -1;
    private static final int MADV_HUGEPAGE = 14;

    /** Linking takes a tenth of a second, which a command with small tables should not pay. */
    private static final class Calls {
        static final MethodHandle MMAP = Libc.function(
                "mmap", FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG));
        static final MethodHandle MUNMAP = Libc.function("munmap", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG));
        static final MethodHandle MADVISE =
                Libc.function("madvise", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT));
    }

    private HugePages() {}

    /** Zeroed memory, aligned at least to a cache line, that lives as long as the arena. */
    public static MemorySegment allocate(Arena arena, long bytes) {
        if (bytes < WORTHWHILE_BYTES) {
            return arena.allocate(bytes, 64);
        }
        // One page more than needed leaves room to start on a page boundary.
        long mappedBytes = (Math.ceilDiv(bytes, PAGE_BYTES) + 1) * PAGE_BYTES;
        MemorySegment mapping =
                map(mappedBytes).reinterpret(mappedBytes, arena, start -> Libc.call(Calls.MUNMAP, start, mappedBytes));
        MemorySegment pages = mapping.asSlice(-mapping.address() & (PAGE_BYTES - 1), mappedBytes - PAGE_BYTES);
        // A refusal only means ordinary pages.
        Libc.call(Calls.MADVISE, pages, pages.byteSize(), MADV_HUGEPAGE);
        return pages.asSlice(0, bytes);
    }

    private static MemorySegment map(long bytes) {
        MemorySegment start = (MemorySegment)
                Libc.invoke(Calls.MMAP, MemorySegment.NULL, bytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0L);
        if (start.address() == MAP_FAILED) {
            throw new HostException("cannot map " + bytes + " bytes of memory");
        }
        return start;
    }
}
