package io.bitcuts.dataplane.worker;

import java.io.File;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the JIT has run out of work. The JVM's total of compile time moves only when a compilation ends, so
 * the kernel is asked as well whether a compiler thread is in the middle of one.
 */
public final class JitWatch {
    private final @Nullable CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    private long compileMs = -1;

    /** Whether nothing was compiled since the last call, and nothing is being compiled now. */
    public boolean quiet() {
        long before = compileMs;
        compileMs = compiler == null ? 0 : compiler.getTotalCompilationTime();
        return compileMs == before && !compiling();
    }

    /** Whether a compiler thread is running, or waiting for a CPU. */
    public boolean compiling() {
        File[] threads = new File("/proc/self/task").listFiles();
        for (File thread : threads == null ? List.<File>of() : Arrays.asList(threads)) {
            if (status(thread.toPath()).contains(" CompilerThre) R")) {
                return true;
            }
        }
        return false;
    }

    /** Starts with the thread's id, the first 15 characters of its name in brackets, and its state. */
    private static String status(Path thread) {
        try {
            return Files.readString(thread.resolve("stat"), StandardCharsets.ISO_8859_1);
        } catch (IOException ended) {
            return "";
        }
    }
}
