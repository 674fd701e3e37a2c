package io.bitcuts.cli.dataplane;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.dataplane.Dataplane;
import io.bitcuts.dataplane.jvm.Signals;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import io.bitcuts.text.Log;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "dataplane",
        description = "Filters traffic until it is stopped, and then prints its totals.",
        footer = {
            "  bitcuts dataplane --rules configs/acl-1k.rules --port ring:/dev/shm/link --control bitcuts.sock",
            "  bitcuts dataplane configs/dataplane.toml --duration 10s"
        })
public final class DataplaneCommand extends BaseCommand {
    @Parameters(arity = "0..1", paramLabel = "CONFIG.toml", description = "Has a key for each flag. Flags override it.")
    @Nullable
    Path config;

    @Mixin
    DataplaneFlags flags;

    @Option(names = "--json", description = "Print the totals as one JSON object.")
    boolean json;

    /** Lets a parent process take this one with it, however it dies. */
    @Option(names = "--exit-on-eof", hidden = true)
    boolean exitOnEndOfInput;

    @Spec
    CommandSpec parsed;

    private volatile boolean portsOpening;

    @Override
    public Integer call() throws InterruptedException, ReflectiveOperationException {
        if (config != null) {
            ConfigFile.apply(config, flags, parsed.commandLine().getParseResult()::hasMatchedOption);
        }
        flags.requireComplete();
        Log log = line -> err().println("bitcuts: " + Text.printable(line));
        try (Signals signals = new Signals();
                Dataplane dataplane = new Dataplane(flags.settings(err()), log)) {
            signals.on("TERM", () -> stop(dataplane));
            signals.on("INT", () -> stop(dataplane));
            signals.on("HUP", dataplane::reload);
            if (exitOnEndOfInput) {
                Thread.ofPlatform().name("bitcuts-stdin").daemon().start(() -> stopAtEndOfInput(dataplane));
            }
            dataplane.prepare();
            portsOpening = true;
            announce(dataplane.start());
            print(dataplane.run(flags.duration));
            rethrow(dataplane.failure());
        }
        return ExitStatus.DONE;
    }

    /** Before a port opens there is nothing to drain, and a build may have a long way to go. */
    @SuppressWarnings("SystemExitOutsideMain")
    private void stop(Dataplane dataplane) {
        if (!portsOpening) {
            System.exit(ExitStatus.DONE);
        }
        dataplane.stop();
    }

    private void stopAtEndOfInput(Dataplane dataplane) {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException asGoodAsClosed) {
            // The parent is out of reach either way.
        }
        stop(dataplane);
    }

    private void announce(Status status) {
        String cpus = CpuList.format(
                status.workers().stream().map(Status.OfWorker::cpu).toList());
        String ports = status.ports().stream().map(StatusText::port).collect(Collectors.joining("; "));
        err().println(Text.printable("ready: " + Text.count(status.ruleCount(), "rule") + ", "
                + Text.count(status.workers().size(), "worker") + " on CPU " + cpus + "; " + ports));
        err().flush();
    }

    private void print(Status totals) {
        if (json) {
            out().println(Json.pretty(totals));
        } else {
            StatusText.lines(totals).forEach(out()::println);
        }
    }

    private static void rethrow(@Nullable Throwable death) {
        switch (death) {
            case null -> {}
            case InputException bad -> throw bad;
            case HostException lack -> throw lack;
            case UncheckedIOException io -> throw io;
            default -> throw new IllegalStateException("a worker died: " + death, death);
        }
    }
}
