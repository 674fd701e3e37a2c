package io.bitcuts.cli.trafficgen;

import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.port.Port;
import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.load.Generator;
import io.bitcuts.trafficgen.load.GeneratorWarmUp;
import io.bitcuts.trafficgen.load.Load;
import io.bitcuts.trafficgen.load.OpenConnections;
import io.bitcuts.trafficgen.load.PinnedThreads;
import io.bitcuts.trafficgen.rfc2544.Rfc2544;
import io.bitcuts.trafficgen.traffic.ConnectionPlan;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of {@code trafficgen}: it builds the frames, opens the ports, warms up, measures and reports. */
final class TrafficRun {
    private final TrafficgenCommand flags;
    private final LinkFlags link;
    private final LoadFlags loadFlags;
    private final FrameLayout layout;
    private final PrintWriter out;
    private final PrintWriter err;

    /** Refuses bad flags, before any time is spent. */
    TrafficRun(TrafficgenCommand flags, PrintWriter out, PrintWriter err) {
        this.flags = flags;
        this.link = flags.link;
        this.loadFlags = flags.loadFlags;
        this.out = out;
        this.err = err;
        link.check();
        loadFlags.check(flags.trafficFlags.sizes());
        flags.trafficFlags.source();
        if (flags.deviceWorkers != null && flags.deviceWorkers < 1) {
            throw new InputException("--device-workers must be at least 1, not " + flags.deviceWorkers);
        }
        if (link.connections != null && loadFlags.rfc2544()) {
            throw new InputException("--connections sends one load, so it does not go with --rfc2544");
        }
        this.layout = flags.trafficFlags.layout();
    }

    /** Returns the exit status. */
    int run() throws IOException {
        if (flags.exitOnEndOfInput) {
            StopRequest.exitOnEndOfInput();
        }
        Directions<RuleSet> rules = flags.directionFlags.load(flags.rulesFile, flags.ruleFlags, err);
        List<Traffic> traffic = Traffic.tracked(
                flags.trafficFlags.load(rules, link.directions() > 1, flags.buildFlags.options(err)), flags.stateful);
        LiveLines.introduce(traffic.getFirst(), err);
        if (loadFlags.rfc2544()) {
            Rfc2544.checkTraffic(traffic, layout);
        }
        ConnectionPlan plan =
                link.connections == null ? null : new ConnectionPlan(traffic, layout, link.connections, link.bothWays);
        flags.reportFlags.prepare();
        try (Frames frames = new Frames(traffic, layout, link.cpus().size());
                StopRequest stop = new StopRequest(loadFlags.drain());
                PinnedThreads threads = new PinnedThreads(link.cpus());
                Ports ports = link.open()) {
            ports.all().forEach(port -> err.println("port " + Text.printable(port.description())));
            GeneratorWarmUp.compile(frames, threads, setup(traffic.getFirst(), ports), stop, LiveLines.silent());
            link.awaitUp(ports, stop, err);
            // Only a link that is up knows its speed.
            loadFlags.lineWarning(LinkFlags.bitsPerSecond(ports)).ifPresent(warning -> RuleFlags.warn(warning, err));
            Generator generator = new Generator(ports.all(), threads, setup(traffic.getFirst(), ports), stop);
            GeneratorWarmUp.prime(ports.all(), frames.threads(), threads);
            int status = plan == null ? measure(generator, traffic, frames, null) : measureConnections(generator, plan);
            if (!stop.getAsBoolean()) {
                LinkFlags.warnIfDown(ports, err);
            }
            return stop.endWith(status);
        }
    }

    private int measureConnections(Generator generator, ConnectionPlan plan) throws IOException {
        try (OpenConnections open = new OpenConnections(generator, plan, layout, loadFlags.drain())) {
            if (generator.stopWanted()) {
                return ExitStatus.DONE;
            }
            err.println(open.result().sentence());
            if (open.result().opened() == 0) {
                throw new HostException("no connection opened; check the links, and that the device has these rules");
            }
            List<Traffic> data = open.traffic();
            try (Frames frames = new Frames(data, layout, link.cpus().size())) {
                return measure(generator, data, frames, open.result());
            }
        }
    }

    private int measure(
            Generator generator, List<Traffic> traffic, Frames frames, @Nullable ConnectionsResult connections)
            throws IOException {
        if (loadFlags.warmUp.isPositive() && !generator.stopWanted()) {
            generator.exercise(frames, loadFlags.warmUpLoad(frames, generator.linePps(frames)), LiveLines.silent());
        }
        if (generator.stopWanted()) {
            // Nothing was measured, so an earlier report and log stay as they are.
            return ExitStatus.DONE;
        }
        try (LiveLines live = new LiveLines(err, latencyLog())) {
            return loadFlags.rfc2544()
                    ? runTests(generator, traffic, live)
                    : runLoad(generator, frames, live, connections);
        }
    }

    private int runLoad(Generator generator, Frames frames, LiveLines live, @Nullable ConnectionsResult connections)
            throws IOException {
        double frameBytes = frames.meanBytes();
        Load load = loadFlags.load(frames);
        LoadResult result = generator
                .run(frames, load, interval -> live.intervalEnds(interval, frameBytes), connections)
                .result();
        if (link.onlyRecords() && !flags.reportFlags.given()) {
            out.println("wrote " + Text.count(result.sent(), "frame"));
        } else {
            flags.reportFlags.deliver(TrafficReport.of(result), out, err);
        }
        if (result.leaked() > 0) {
            return leak(result.leaked());
        }
        boolean gaveUp = result.sent() == 0 || (load.durationNs() == Load.UNLIMITED && result.unsent() > 0);
        if (gaveUp && !result.interrupted()) {
            err.println("bitcuts: the port took no more after " + Text.count(result.sent(), "frame")
                    + "; check that the device is running");
            return ExitStatus.HOST_LACKS;
        }
        if (result.lossPercent() > loadFlags.lossTolerancePercent().orElse(100)) {
            err.println("bitcuts: the loss of " + Text.percent(result.lossPercent() / 100) + " is over the tolerance");
            return ExitStatus.CHECK_FAILED;
        }
        if (connections != null
                && connections.failedPercent()
                        > loadFlags.lossTolerancePercent().orElse(100)) {
            err.println("bitcuts: " + Text.percent(connections.failedPercent() / 100)
                    + " of the connections failed, which is over the tolerance");
            return ExitStatus.CHECK_FAILED;
        }
        return ExitStatus.DONE;
    }

    private int runTests(Generator generator, List<Traffic> traffic, LiveLines live) throws IOException {
        Rfc2544Result result = new Rfc2544(
                        generator,
                        loadFlags.method(flags.trafficFlags.sizes(), link.directions()),
                        live::trialStarts,
                        interval -> live.intervalEnds(interval, 0))
                .run(traffic, layout);
        flags.reportFlags.deliver(TrafficReport.of(result), out, err);
        return result.leaked() > 0 ? leak(result.leaked()) : ExitStatus.DONE;
    }

    private int leak(long frames) {
        err.println("bitcuts: the device let through " + Text.count(frames, "frame") + " that the rules deny");
        return ExitStatus.CHECK_FAILED;
    }

    private @Nullable Path latencyLog() {
        Path folder = flags.reportFlags.folder();
        return flags.latencyLog == null && folder != null
                ? folder.resolve(TrafficgenCommand.LATENCY_LOG)
                : flags.latencyLog;
    }

    private Setup setup(Traffic traffic, Ports ports) {
        return new Setup(
                String.valueOf(flags.rulesFile.getFileName()),
                traffic.rules().rules().size(),
                flags.trafficFlags.algorithm.toString(),
                traffic.name(),
                traffic.size(),
                traffic.protocols(),
                traffic.leaves(),
                traffic.unreachableLeaves(),
                link.specs.getFirst().kind().toString(),
                ports.all().stream().map(Port::description).toList(),
                link.cpus(),
                flags.trafficFlags.seed,
                (double) loadFlags.lineBitsPerSecond(LinkFlags.bitsPerSecond(ports)) / 1e9,
                flags.deviceWorkers,
                flags.label,
                link.directions() > 1);
    }
}
