package io.bitcuts.dataplane.jvm;

import io.bitcuts.shim.JvmThread;
import io.bitcuts.shim.NativeThread;
import io.bitcuts.shim.Scheduling;
import io.bitcuts.shim.Scheduling.Policy;
import java.time.Duration;

/**
 * Who goes first on the CPUs that the workers leave. While the JVM pauses its threads, which takes microseconds of work,
 * the workers wait for whatever keeps the thread that leads the pause from its CPU. An edit waits in the same way each
 * time that it passes between threads. So all long-running work gives way to a thread that wakes.
 */
public final class ThreadPriorities {
    private static final Scheduling PAUSES = new Scheduling(Policy.NORMAL, 0, Duration.ofNanos(500_000));

    /** Long enough to yield to the others, and short enough to end at the next tick of the clock. */
    private static final Duration BACKGROUND_SLICE = Duration.ofNanos(1_500_000);

    private static final Scheduling BACKGROUND = new Scheduling(Policy.BATCH, 10, BACKGROUND_SLICE);

    /** Only the compilers run on during a pause, so they come last. */
    private static final Scheduling COMPILING = new Scheduling(Policy.BATCH, 19, BACKGROUND_SLICE);

    private ThreadPriorities() {}

    public static void orderJvmThreads() {
        JvmThread.COMPILER.threads().forEach(thread -> COMPILING.applyTo(thread.id()));
        JvmThread.COLLECTOR.threads().forEach(thread -> BACKGROUND.applyTo(thread.id()));
        JvmThread.PAUSES.threads().forEach(thread -> PAUSES.applyTo(thread.id()));
    }

    static void runWholeProcessInBackground() {
        NativeThread.all().forEach(thread -> BACKGROUND.applyTo(thread.id()));
    }

    public static void buildInBackground() {
        BACKGROUND.applyToCurrentThread();
    }
}
