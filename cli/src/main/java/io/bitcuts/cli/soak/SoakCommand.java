package io.bitcuts.cli.soak;

import io.bitcuts.bench.soak.SoakPlan;
import io.bitcuts.bench.soak.SoakResult;
import io.bitcuts.bench.soak.SoakRig;
import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "soak",
        hidden = true,
        description = "Checks every verdict of a dataplane on a ring, at half its top rate, while its rules change.",
        footer = "  bitcuts soak --duration 10m")
public final class SoakCommand extends BaseCommand {
    @Parameters(arity = "0..1", paramLabel = "RULES", description = "IPv4 rules (default: 10,000 synthetic ones).")
    @Nullable
    Path given;

    @Option(names = "--duration", paramLabel = "D", description = "Of ten edits a second (default: 10m).")
    Duration duration = Duration.ofMinutes(10);

    @Option(names = "--reload-every", paramLabel = "D", description = "Between full reloads (default: 10s).")
    Duration reloadInterval = Duration.ofSeconds(10);

    @Option(names = "--stateful", description = "Track connections, as the dataplane does under this flag.")
    boolean stateful;

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public Integer call() throws IOException, InterruptedException {
        SoakResult result = SoakRig.run(new SoakPlan(given, duration, reloadInterval, stateful), err());
        out().println(json ? Json.pretty(result) : String.join("\n", result.lines()));
        return result.sound() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
    }
}
