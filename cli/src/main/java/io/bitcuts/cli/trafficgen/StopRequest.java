package io.bitcuts.cli.trafficgen;

import io.bitcuts.text.ExitStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** While open, turns Ctrl-C or SIGTERM into a wish to stop, and holds the exit back until the results are out. */
final class StopRequest implements BooleanSupplier, AutoCloseable {
    /** Beyond the drain: enough to work out and write any report. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook;
    private volatile boolean wanted;
    private volatile int status = ExitStatus.DONE;

    StopRequest(Duration drain) {
        hook = new Thread(() -> holdExit(drain.plus(PATIENCE)), "trafficgen-exit");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Ends the process when standard input closes, as it does when a parent that holds the pipe dies. */
    static void exitOnEndOfInput() {
        Thread.ofPlatform().name("stdin-watch").daemon().start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException broken) {
                // As good as closed.
            }
            System.exit(ExitStatus.DONE);
        });
    }

    private void holdExit(Duration patience) {
        wanted = true;
        try {
            // A failed check outranks the signal's own exit status.
            if (closed.await(patience.toNanos(), TimeUnit.NANOSECONDS) && status != ExitStatus.DONE) {
                Runtime.getRuntime().halt(status);
            }
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
    }

    /** Notes how the command ends, and returns that. */
    int endWith(int exitStatus) {
        status = exitStatus;
        return exitStatus;
    }

    @Override
    public boolean getAsBoolean() {
        return wanted;
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is running, and has just been released.
        }
    }
}
