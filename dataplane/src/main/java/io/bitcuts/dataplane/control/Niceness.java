package io.bitcuts.dataplane.control;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.bitcuts.shim.Libc;
import io.bitcuts.shim.NativeThread;
import java.lang.foreign.FunctionDescriptor;
import java.lang.invoke.MethodHandle;

/** Lets background work give way to whatever shares its core. On Linux, Java's own priorities do nothing. */
final class Niceness {
    /** About a quarter of a contested core. */
    private static final int BACKGROUND = 5;

    private static final int COMPILERS = 10;
    private static final int PRIO_PROCESS = 0;

    private static final MethodHandle NICE = Libc.function("nice", FunctionDescriptor.of(JAVA_INT, JAVA_INT));

    private static final MethodHandle SET_PRIORITY =
            Libc.function("setpriority", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT));

    private Niceness() {}

    /** The JIT works for seconds on the code that the first edits run, and those edits would wait behind it. */
    static void lowerForCompilers() {
        NativeThread.all().stream()
                .filter(NativeThread::isCompiler)
                .forEach(thread -> Libc.call(SET_PRIORITY, PRIO_PROCESS, thread.id(), COMPILERS));
    }

    /** Linux keeps the value for each thread. */
    static void lowerForCurrentThread() {
        Libc.call(NICE, BACKGROUND);
    }
}
