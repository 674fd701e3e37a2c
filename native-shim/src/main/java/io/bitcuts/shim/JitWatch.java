package io.bitcuts.shim;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the JIT has run out of work. The JVM's total of compile time moves only when a compilation ends, so
 * the kernel is asked as well whether a compiler thread is in the middle of one.
 */
public final class JitWatch {
    private static final boolean WARMS_UP = !patience(Duration.ofSeconds(1)).isZero();

    private final @Nullable CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();

    /** Reading every thread at each look would make this code hot, and the JIT would then be busy with the watch. */
    private final Set<String> otherTasks = new HashSet<>();

    private long compileMs = -1;

    /** How long to wait for the JIT. Tests that need no speed lower it with a system property. */
    public static Duration patience(Duration usual) {
        return Duration.ofMillis(Math.min(usual.toMillis(), Long.getLong("bitcuts.warmUpMs", Long.MAX_VALUE)));
    }

    /** With that property at 0 there is no warm-up at all. Under emulation even its first round takes a minute. */
    public static boolean warmsUp() {
        return WARMS_UP;
    }

    /** Whether nothing was compiled since the last call, and nothing is being compiled now. */
    public boolean quiet() {
        long before = compileMs;
        compileMs = compiler == null ? 0 : compiler.getTotalCompilationTime();
        return compileMs == before && !compiling();
    }

    /** Whether a compiler thread is running, or waiting for a CPU. */
    public boolean compiling() {
        for (String task : NativeThread.tasks()) {
            NativeThread thread = otherTasks.contains(task) ? null : NativeThread.read(task);
            if (thread != null && !JvmThread.COMPILER.includes(thread)) {
                otherTasks.add(task);
            } else if (thread != null && thread.runnable()) {
                return true;
            }
        }
        return false;
    }
}
