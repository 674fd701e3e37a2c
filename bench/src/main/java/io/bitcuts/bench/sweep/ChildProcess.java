package io.bitcuts.bench.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.agrona.CloseHelper;

/** A {@code bitcuts} process that ends when its standard input closes. What it prints is kept, not shown. */
final class ChildProcess {
    private static final String ERROR_PREFIX = "bitcuts: ";
    private static final int SIGNAL_BASE = 128;
    private static final int LAST_SIGNAL = 64;

    private final String name;
    private final Process process;
    private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
    private final CompletableFuture<List<String>> out;
    private final CompletableFuture<List<String>> err;
    private volatile Consumer<String> listener = line -> {};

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
                                    listener.accept(line);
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

    /** Passes on each further line that the process prints. */
    void listen(Consumer<String> lines) {
        listener = lines;
    }

    void awaitEnd(Duration patience) {
        if (!happens(patience, process.onExit())) {
            throw new HostException(name + " had not ended after " + patience.toSeconds() + " s");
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

    /** The JSON object that a process printed before it ended. A remote shell may have greeted first. */
    <T> Optional<T> printed(Class<T> type) {
        String json =
                out.join().stream().dropWhile(line -> !line.startsWith("{")).collect(Collectors.joining("\n"));
        try {
            return json.isEmpty() ? Optional.empty() : Optional.of(Json.MAPPER.readValue(json, type));
        } catch (JsonProcessingException cut) {
            return Optional.empty();
        }
    }

    <T> T result(Class<T> type) {
        return printed(type).orElseThrow(this::failure);
    }

    /** Why a process that has ended gave no result, in its own words if it left any. */
    RuntimeException failure() {
        int status = process.exitValue();
        List<String> lines = err.join();
        if (status > SIGNAL_BASE && status <= SIGNAL_BASE + LAST_SIGNAL) {
            return new HostException(name + " was ended by signal " + (status - SIGNAL_BASE));
        }
        // A dataplane's log has the same prefix as its errors.
        String words =
                lines.reversed().stream().takeWhile(line -> !line.startsWith("ready")).toList().reversed().stream()
                        .filter(line -> line.startsWith(ERROR_PREFIX) && !line.startsWith(ERROR_PREFIX + "warning"))
                        .map(line -> line.substring(ERROR_PREFIX.length()))
                        .collect(Collectors.joining("\n"));
        if (!words.isEmpty() && status != ExitStatus.DONE && status <= ExitStatus.HOST_LACKS) {
            String message = name + ": " + words;
            return status == ExitStatus.BAD_INPUT ? new InputException(message) : new HostException(message);
        }
        return new HostException(
                status == ExitStatus.DONE || lines.isEmpty()
                        ? name + " was stopped before its run had ended"
                        : name + " ended with status " + status + ": " + lines.getLast());
    }

    OutputStream input() {
        return process.getOutputStream();
    }

    /** On a thread of its own, since closing waits for a write that a stuck process may never take. */
    void askToEnd() {
        Thread.ofPlatform().daemon().start(() -> CloseHelper.quietClose(input()));
    }

    void awaitOrKill(Duration grace) {
        if (!happens(grace, process.onExit())) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            happens(grace, process.onExit());
        }
    }
}
