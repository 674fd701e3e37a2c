package io.bitcuts.cli.trafficgen;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.report.ReportFlags;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.port.Port;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.load.Generator;
import io.bitcuts.trafficgen.load.GeneratorWarmUp;
import io.bitcuts.trafficgen.load.Load;
import io.bitcuts.trafficgen.load.PinnedThreads;
import io.bitcuts.trafficgen.rfc2544.Rfc2544;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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
    private static final String LATENCY_LOG = "latency.hlog";

    @Mixin
    LinkFlags link = new LinkFlags();

    @Option(names = "--rules", paramLabel = "F", required = true, description = "The rules that the device enforces.")
    Path rulesFile = Path.of("");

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
    BuildFlags buildFlags = new BuildFlags();

    @Override
    public Integer call() throws IOException {
        if (exitOnEndOfInput) {
            StopRequest.exitOnEndOfInput();
        }
        FrameLayout layout = checkFlags();
        Traffic traffic = trafficFlags.load(ruleFlags.load(rulesFile, err()), buildFlags.options(err()));
        LiveLines.introduce(traffic, err());
        if (loadFlags.rfc2544()) {
            Rfc2544.checkTraffic(traffic);
        }
        reportFlags.prepare();
        try (Frames frames = new Frames(traffic, layout, link.cpus().size());
                StopRequest stop = new StopRequest(loadFlags.drain());
                PinnedThreads threads = new PinnedThreads(link.cpus());
                Ports ports = link.open()) {
            Generator generator = new Generator(ports.all(), threads, setup(traffic, ports.all()), stop);
            ports.all().forEach(port -> err().println("port " + Text.printable(port.description())));
            GeneratorWarmUp.rehearse(frames, threads, generator.setup(), stop, LiveLines.silent());
            link.awaitUp(ports, stop, err());
            GeneratorWarmUp.prime(ports.all(), frames.cycles().size(), threads);
            if (loadFlags.warmUp.isPositive() && !stop.getAsBoolean()) {
                generator.exercise(frames, loadFlags.warmUpLoad(frames.meanBytes()), LiveLines.silent());
            }
            if (stop.getAsBoolean()) {
                // Nothing was measured, so an earlier report and log stay as they are.
                return ExitStatus.DONE;
            }
            try (LiveLines live = new LiveLines(err(), latencyLog())) {
                int status = loadFlags.rfc2544()
                        ? runTests(generator, traffic, layout, live)
                        : runLoad(generator, frames, live);
                if (!stop.getAsBoolean()) {
                    LinkFlags.warnIfDown(ports, err());
                }
                return stop.endWith(status);
            }
        }
    }

    private FrameLayout checkFlags() {
        link.check();
        loadFlags.check(trafficFlags.sizes());
        trafficFlags.source();
        if (deviceWorkers != null && deviceWorkers < 1) {
            throw new InputException("--device-workers must be at least 1, not " + deviceWorkers);
        }
        return trafficFlags.layout();
    }

    private int runLoad(Generator generator, Frames frames, LiveLines live) throws IOException {
        double frameBytes = frames.meanBytes();
        Load load = loadFlags.load(frameBytes);
        LoadResult result = generator
                .run(frames, load, interval -> live.intervalEnds(interval, frameBytes))
                .result();
        if (link.onlyRecords() && !reportFlags.given()) {
            out().println("wrote " + Text.count(result.sent(), "frame"));
        } else {
            reportFlags.deliver(TrafficReport.of(result), out(), err());
        }
        if (result.leaked() > 0) {
            return leak(result.leaked());
        }
        boolean gaveUp = result.sent() == 0 || (load.durationNs() == Load.UNLIMITED && result.unsent() > 0);
        if (gaveUp && !result.interrupted()) {
            err().println("bitcuts: the port took no more after " + Text.count(result.sent(), "frame")
                    + "; check that the device is running");
            return ExitStatus.HOST_LACKS;
        }
        if (result.lossPercent() > loadFlags.lossTolerancePercent().orElse(100)) {
            err().println("bitcuts: the loss of " + Text.percent(result.lossPercent() / 100)
                    + " is over the tolerance");
            return ExitStatus.CHECK_FAILED;
        }
        return ExitStatus.DONE;
    }

    private int runTests(Generator generator, Traffic traffic, FrameLayout layout, LiveLines live) throws IOException {
        Rfc2544Result result = new Rfc2544(
                        generator,
                        loadFlags.method(trafficFlags.sizes()),
                        live::trialStarts,
                        interval -> live.intervalEnds(interval, 0))
                .run(traffic, layout);
        reportFlags.deliver(TrafficReport.of(result), out(), err());
        return result.leaked() > 0 ? leak(result.leaked()) : ExitStatus.DONE;
    }

    private int leak(long frames) {
        err().println("bitcuts: the device let through " + Text.count(frames, "frame") + " that the rules deny");
        return ExitStatus.CHECK_FAILED;
    }

    private @Nullable Path latencyLog() {
        Path folder = reportFlags.folder();
        return latencyLog == null && folder != null ? folder.resolve(LATENCY_LOG) : latencyLog;
    }

    private Setup setup(Traffic traffic, List<Port> ports) {
        return new Setup(
                String.valueOf(rulesFile.getFileName()),
                traffic.rules().rules().size(),
                trafficFlags.algorithm.toString(),
                traffic.name(),
                traffic.size(),
                traffic.protocols(),
                traffic.leaves(),
                traffic.unreachableLeaves(),
                link.specs.getFirst().kind().toString(),
                ports.stream().map(Port::description).toList(),
                link.cpus(),
                trafficFlags.seed,
                loadFlags.lineBitsPerSecond() / 1e9,
                deviceWorkers,
                label);
    }
}
