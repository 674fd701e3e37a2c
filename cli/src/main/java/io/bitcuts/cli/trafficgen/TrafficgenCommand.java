package io.bitcuts.cli.trafficgen;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.report.ReportFlags;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sends traffic through a filter, and checks what comes back against the rules. */
@Command(
        name = "trafficgen",
        description = "Sends traffic through a filter, and reports its rate, loss, leaks and latency.",
        footer =
                "  bitcuts trafficgen --port ring:/dev/shm/link --rules configs/acl-1k.rules --rate 1Mpps --duration 5s")
public final class TrafficgenCommand extends BaseCommand {
    static final String LATENCY_LOG = "latency.hlog";

    @Mixin
    LinkFlags link = new LinkFlags();

    @Option(names = "--rules", paramLabel = "F", required = true, description = "The rules that the device enforces.")
    Path rulesFile = Path.of("");

    @Option(
            names = "--stateful",
            description = "The device lets replies pass and denies invalid packets, as ours does under this flag.")
    boolean stateful;

    @Mixin
    TrafficFlags trafficFlags = new TrafficFlags();

    @Mixin
    LoadFlags loadFlags = new LoadFlags();

    @Mixin
    ReportFlags reportFlags = new ReportFlags();

    @Option(
            names = "--latency-log",
            paramLabel = "FILE",
            description = "Write HdrHistogram's log there (default: " + LATENCY_LOG + " under --out).")
    @Nullable
    Path latencyLog;

    @Option(
            names = "--device-workers",
            paramLabel = "N",
            description = "How many workers the device runs, so that 'report' can plot runs against that.")
    @Nullable
    Integer deviceWorkers;

    @Option(names = "--label", paramLabel = "TEXT", description = "A name for this run in reports.")
    @Nullable
    String label;

    @Option(names = "--exit-on-eof", hidden = true)
    boolean exitOnEndOfInput;

    @Mixin
    RuleFlags ruleFlags = new RuleFlags();

    @Mixin
    DirectionFlags directionFlags = new DirectionFlags();

    @Mixin
    BuildFlags buildFlags = new BuildFlags();

    @Override
    public Integer call() throws IOException {
        return new TrafficRun(this, out(), err()).run();
    }
}
