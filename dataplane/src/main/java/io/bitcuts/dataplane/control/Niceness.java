package io.bitcuts.dataplane.control;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.bitcuts.shim.Libc;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Objects;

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
        for (File thread : Objects.requireNonNullElse(new File("/proc/self/task").listFiles(), new File[0])) {
            try {
                if (Files.readString(thread.toPath().resolve("comm"), StandardCharsets.ISO_8859_1)
                        .contains(" CompilerThre")) {
                    Libc.call(SET_PRIORITY, PRIO_PROCESS, Integer.parseInt(thread.getName()), COMPILERS);
                }
            } catch (IOException ended) {
                // The thread is gone.
            }
        }
    }

    /** Linux keeps the value for each thread. */
    static void lowerForCurrentThread() {
        Libc.call(NICE, BACKGROUND);
    }
}
