package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.time.Duration;

/**
 * How a thread fares on a CPU that it shares. On Linux, Java's own priorities do nothing.
 *
 * <pre>
 * sched_attr  0       4         8        16      20          24
 *             | size  | policy  | flags  | nice  | priority  | runtime, ns | deadline | period |
 * </pre>
 *
 * @param slice from Linux 6.12, a thread that wakes displaces one with a longer slice at once; zero is the default
 */
public record Scheduling(Policy policy, int nice, Duration slice) {
    private static final long SYS_SCHED_SETATTR = 314;
    private static final int ATTRIBUTE_BYTES = 48;
    private static final int POLICY_OFFSET = 4;
    private static final int NICE_OFFSET = 16;
    private static final int RUNTIME_OFFSET = 24;
    private static final int CALLING_THREAD = 0;

    /** The C library has had a wrapper only since glibc 2.41. */
    private static final MethodHandle SYSCALL =
            Libc.function("syscall", FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG, ADDRESS, JAVA_LONG));

    /** The policies that need no privilege. */
    public enum Policy {
        NORMAL(0),
        /** Displaces nobody when it wakes. */
        BATCH(3),
        /** Is displaced by any other thread that wakes. */
        IDLE(5);

        private final int code;

        Policy(int code) {
            this.code = code;
        }
    }

    /** Returns whether the kernel agreed. Without privileges it will not make a thread less nice than it is. */
    public boolean applyTo(int thread) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment attributes = arena.allocate(ATTRIBUTE_BYTES, Long.BYTES);
            attributes.set(JAVA_INT, 0, ATTRIBUTE_BYTES);
            attributes.set(JAVA_INT, POLICY_OFFSET, policy.code);
            attributes.set(JAVA_INT, NICE_OFFSET, nice);
            attributes.set(JAVA_LONG, RUNTIME_OFFSET, slice.toNanos());
            return Libc.call(SYSCALL, SYS_SCHED_SETATTR, (long) thread, attributes, 0L) == 0;
        }
    }

    public void applyToCurrentThread() {
        applyTo(CALLING_THREAD);
    }
}
