package io.bitcuts.bench.sweep;

import io.bitcuts.bench.run.Launcher;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.agrona.IoUtil;

/**
 * The far end of {@code bench --remote}. It serves one {@link RemoteRequest}, and ends its command when standard input
 * closes or falls silent. A host that crashes, or loses its network, closes nothing.
 */
public final class RemoteDevice {
    /** The hidden command that runs this, and the only word of ours that the remote shell sees. */
    public static final String COMMAND = "bench-device";

    static final Duration HEARTBEAT = Duration.ofSeconds(1);

    /** Tests lower it with a system property. */
    private static final Duration SILENCE = Duration.ofMillis(Long.getLong("bitcuts.silenceMs", 30_000));

    private static final Duration GRACE = Duration.ofSeconds(50);

    private final InputStream in;
    private volatile long heardNs = System.nanoTime();
    private volatile boolean closed;

    private RemoteDevice(InputStream in) {
        this.in = in;
    }

    /** Returns the exit status. A command prints on this process's own streams. */
    public static int serve(InputStream in, PrintWriter out) throws IOException, InterruptedException {
        RemoteRequest request = RemoteRequest.read(in);
        if (request.arguments().isEmpty()) {
            out.println(Json.pretty(HostSurvey.of(request.ports(), Cores.of(request.cores()))));
            return ExitStatus.DONE;
        }
        Path folder = Files.createTempDirectory("bitcuts-bench-");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> IoUtil.delete(folder.toFile(), true)));
        Process command = Launcher.bitcuts(request.receiveFiles(in, folder))
                .redirectOutput(Redirect.INHERIT)
                .redirectError(Redirect.INHERIT)
                .start();
        return new RemoteDevice(in).supervise(command);
    }

    private int supervise(Process command) throws IOException, InterruptedException {
        Thread.ofPlatform().name("heartbeats").daemon().start(this::listen);
        while (!closed && System.nanoTime() - heardNs < SILENCE.toNanos()) {
            if (command.waitFor(Duration.ofMillis(50))) {
                return command.exitValue();
            }
        }
        command.getOutputStream().close();
        if (!command.waitFor(GRACE)) {
            command.destroyForcibly();
        }
        int status = command.waitFor();
        if (!closed) {
            throw new HostException("nothing was heard from bench for " + SILENCE.toSeconds() + " s, so it was ended");
        }
        return status;
    }

    private void listen() {
        try {
            while (in.read() >= 0) {
                heardNs = System.nanoTime();
            }
        } catch (IOException broken) {
            // As good as closed.
        }
        closed = true;
    }

    /** Starts this on another host. The local shell reads the user's command, as rsync's or git's does. */
    static ProcessBuilder launcher(String remote) {
        return new ProcessBuilder("sh", "-c", remote.strip() + " " + COMMAND);
    }

    /** Sends the request and then heartbeats, until the stream is closed. */
    static void feed(RemoteRequest request, OutputStream out) {
        try (out) {
            request.write(out);
            while (true) {
                LockSupport.parkNanos(HEARTBEAT.toNanos());
                out.write('\n');
                out.flush();
            }
        } catch (IOException ended) {
            // The far end has been told to end, or has ended and says why.
        }
    }
}
