package io.bitcuts.bench.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A {@code bitcuts} process that ends when its standard input closes. What it prints is kept, not shown. */
final class ChildProcess {
    private static final String ERROR_PREFIX = "bitcuts: ";
    private static final Duration GRACE = Duration.ofSeconds(3);
    private static final int SIGNAL_BASE = 128;

    private final String name;
    private final Process process;
    private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
    private final CompletableFuture<List<String>> out;
    private final CompletableFuture<List<String>> err;

    ChildProcess(String name, ProcessBuilder builder) {
        this.name = name;
        try {
            this.process = builder.start();
        } catch (IOException failure) {
            throw new HostException("cannot start " + name + ": " + failure.getMessage(), failure);
        }
        this.out = collect(process.inputReader(UTF_8), line -> false);
        this.err = collect(process.errorReader(UTF_8), line -> line.startsWith("ready"));
    }

    private CompletableFuture<List<String>> collect(BufferedReader reader, Predicate<String> meansReady) {
        return CompletableFuture.supplyAsync(
                        () -> reader.lines()
                                .peek(line -> {
                                    if (meansReady.test(line)) {
                                        ready.complete(true);
                                    }
                                })
                                .toList(),
                        task -> Thread.ofPlatform().daemon().start(task))
                .exceptionally(closed -> List.of());
    }

    void awaitReady(Duration patience) {
        if (!happens(patience, ready, process.onExit())) {
            throw new HostException(name + " was not ready after " + patience.toSeconds() + " s");
        }
        if (!ready.isDone()) {
            throw failure();
        }
    }

    /** Returns the exit status, unless the partner dies first. */
    int awaitEnd(ChildProcess partner, Duration patience) {
        if (!happens(patience, process.onExit(), partner.process.onExit())) {
            throw new HostException(name + " had not ended after " + patience.toSeconds() + " s");
        }
        if (!partner.process.isAlive()) {
            throw partner.failure();
        }
        return process.exitValue();
    }

    private static boolean happens(Duration patience, CompletableFuture<?>... events) {
        return CompletableFuture.anyOf(events)
                .thenApply(first -> true)
                .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** The standard output of a process that has ended. */
    String output() {
        return String.join("\n", out.join());
    }

    /** Why a process that has ended gave no result, in its own words if it left any. */
    RuntimeException failure() {
        int status = process.exitValue();
        List<String> lines = err.join();
        String words = lines.stream()
                .filter(line -> line.startsWith(ERROR_PREFIX) && !line.startsWith(ERROR_PREFIX + "warning"))
                .map(line -> line.substring(ERROR_PREFIX.length()))
                .collect(Collectors.joining("\n"));
        if (!words.isEmpty()) {
            String message = name + ": " + words;
            return status == ExitStatus.BAD_INPUT ? new InputException(message) : new HostException(message);
        }
        if (status > SIGNAL_BASE) {
            return new HostException(name + " was ended by signal " + (status - SIGNAL_BASE));
        }
        return new HostException(
                status == ExitStatus.DONE || lines.isEmpty()
                        ? name + " was stopped before its run had ended"
                        : name + " ended with status " + status + ": " + lines.getLast());
    }

    void askToEnd() {
        try {
            process.getOutputStream().close();
        } catch (IOException gone) {
            // It has ended already.
        }
    }

    void awaitOrKill() {
        if (!happens(GRACE, process.onExit())) {
            process.destroyForcibly();
            happens(GRACE, process.onExit());
        }
    }
}
