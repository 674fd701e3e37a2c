package io.bitcuts.cli.dataplane;

import io.bitcuts.dataplane.Dataplane;
import io.bitcuts.dataplane.Settings;
import io.bitcuts.dataplane.jvm.Signals;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Log;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A dataplane as the whole of a process: its signals, its log and its line of readiness. */
final class DataplaneProcess implements AutoCloseable {
    private static final String TAKE_OVER = "--take-over";

    private final Signals signals = new Signals();
    private final Settings settings;
    private final List<String> arguments;
    private final PrintWriter err;
    private final Log log;
    private final Dataplane dataplane;
    private volatile boolean portsOpening;
    private volatile boolean ready;
    private @Nullable Process successor;

    /** @param arguments this process's own, from the command's name on */
    DataplaneProcess(Settings settings, List<String> arguments, PrintWriter err) {
        this.settings = settings;
        this.arguments = arguments;
        this.err = err;
        log = line -> err.println("bitcuts: " + Text.printable(line));
        dataplane = new Dataplane(settings, log);
    }

    Status run(@Nullable Duration limit) throws InterruptedException {
        signals.on("HUP", dataplane::reload);
        signals.on("TERM", this::stop);
        signals.on("INT", this::stop);
        signals.on("USR1", this::startSuccessor);
        dataplane.prepare();
        portsOpening = true;
        Status first = dataplane.start();
        ready = !dataplane.stopping();
        if (ready) {
            announce(first);
        }
        return dataplane.run(limit);
    }

    /** Before a port opens there is nothing to drain, and a build may have a long way to go. */
    @SuppressWarnings("SystemExitOutsideMain")
    private void stop() {
        if (!portsOpening) {
            System.exit(ExitStatus.DONE);
        }
        dataplane.stop();
    }

    void stopAtEndOfInput() {
        Thread.ofPlatform().name("bitcuts-stdin").daemon().start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException asGoodAsClosed) {
                // The parent is out of reach either way.
            }
            stop();
        });
    }

    /** As a child, it stays in this one's systemd service, with the same user and capabilities. */
    private synchronized void startSuccessor() {
        String launcher = System.getProperty("bitcuts.launcher");
        if (launcher == null
                || settings.controlSocket() == null
                || !ready
                || (successor != null && successor.isAlive())) {
            log.warn("SIGUSR1 is ignored: it needs --control, and that no dataplane is still starting");
            return;
        }
        List<String> command = new ArrayList<>(List.of(launcher));
        arguments.stream().filter(word -> !word.startsWith(TAKE_OVER)).forEach(command::add);
        command.add(TAKE_OVER);
        try {
            // It would inherit this thread's CPUs, which are all but the workers'.
            Affinity.restrictCurrentThread(Affinity.allowedCpus());
            successor = new ProcessBuilder(command).inheritIO().start();
            log.note("started process " + successor.pid() + " to take over");
        } catch (IOException failure) {
            log.warn("cannot start a dataplane to take over: " + failure.getMessage());
        }
    }

    private void announce(Status status) {
        String cpus = CpuList.format(
                status.workers().stream().map(Status.OfWorker::cpu).toList());
        String ports = status.ports().stream().map(StatusText::port).collect(Collectors.joining("; "));
        err.println(Text.printable("ready: " + Text.count(status.ruleCount(), "rule") + ", "
                + Text.count(status.workers().size(), "worker") + " on CPU " + cpus + "; " + ports));
        err.flush();
    }

    /** Throws what killed a worker, if one died. */
    void rethrowFailure() {
        Throwable death = dataplane.failure();
        switch (death) {
            case null -> {}
            case InputException bad -> throw bad;
            case HostException lack -> throw lack;
            case UncheckedIOException io -> throw io;
            default -> throw new IllegalStateException("a worker died: " + death, death);
        }
    }

    @Override
    public void close() throws ReflectiveOperationException {
        try (signals) {
            dataplane.close();
        }
    }
}
