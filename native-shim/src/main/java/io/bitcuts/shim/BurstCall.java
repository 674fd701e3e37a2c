package io.bitcuts.shim;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** The crossing into C on the packet path: {@code int function(queue *, struct bc_frame *, int count)}. */
public final class BurstCall {
    /** Not a critical call: some drivers make system calls here, which must not hold up a safepoint. */
    private static final MethodHandle CALL =
            Linker.nativeLinker().downcallHandle(FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT));

    private BurstCall() {}

    public static int invoke(MemorySegment function, long queueAddress, long framesAddress, int count) {
        try {
            return (int) CALL.invokeExact(function, queueAddress, framesAddress, count);
        } catch (Throwable failure) {
            throw new IllegalStateException("a call to the shim failed", failure);
        }
    }
}
