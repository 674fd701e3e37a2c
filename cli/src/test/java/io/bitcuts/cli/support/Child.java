package io.bitcuts.cli.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A process that a test started. Closing it ends it and its descendants. */
public final class Child implements AutoCloseable {
    /** Long enough for a loaded machine. A passing test never waits this long. */
    private static final Duration PATIENCE = Duration.ofSeconds(180);

    private final Path out;
    private final Path err;
    private final Process process;

    public Child(ProcessBuilder builder) {
        try {
            out = Files.createTempFile("bitcuts-test", ".out");
            err = Files.createTempFile("bitcuts-test", ".err");
            process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs any program to its end. */
    public static Result run(Object... command) {
        return run(new ProcessBuilder(Cli.words(command)));
    }

    public static Result run(ProcessBuilder builder) {
        try (Child child = new Child(builder)) {
            return child.finish();
        }
    }

    /** Polls until a condition holds, and fails the test if it never does. */
    public static void await(String what, BooleanSupplier condition) {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadlineNs > 0) {
                throw new AssertionError("gave up waiting for " + what);
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    public Process process() {
        return process;
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits for a line that starts so, on either stream. */
    public Child awaitLine(String start) {
        await("a line starting with '" + start + "'", () -> {
            boolean alive = process.isAlive();
            String printed = err() + "\n" + out();
            if (printed.lines().anyMatch(line -> line.startsWith(start))) {
                return true;
            }
            if (!alive) {
                throw new AssertionError("ended without printing '" + start + "':\n" + printed);
            }
            return false;
        });
        return this;
    }

    public Child signal(String name) {
        run("sh", "-c", "kill -s \"$0\" \"$1\"", name, process.pid()).expect(0);
        return this;
    }

    public Result finish() {
        await("the process to end", () -> !process.isAlive());
        return new Result(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM and waits for the end. */
    public Result stop() {
        process.destroy();
        return finish();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        finish();
        out.toFile().delete();
        err.toFile().delete();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
