package io.bitcuts.cli.bench;

import io.bitcuts.bench.sweep.Cores;
import io.bitcuts.bench.sweep.Link;
import io.bitcuts.bench.sweep.Sweep;
import io.bitcuts.bench.sweep.SweepPlan;
import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.report.Algorithms;
import io.bitcuts.cli.report.ReportFlags;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bench",
        description = "Starts a dataplane and a generator, and reports the throughput at each number of workers.",
        footer = "  bitcuts bench configs/acl-1k.rules --out out/")
public final class BenchCommand extends BaseCommand {
    @Parameters(paramLabel = "RULES", description = "A rule file.")
    Path file;

    @Option(
            names = "--port",
            split = ",",
            paramLabel = "KIND",
            defaultValue = "ring,replay",
            description = "ring, replay, af-xdp, memif or vxlan (default: ${DEFAULT-VALUE}).")
    List<String> ports;

    @Option(names = "--workers", split = ",", paramLabel = "N", description = "Worker counts (default: some that fit).")
    @Nullable
    List<Integer> workers;

    @Option(
            names = "--traffic",
            split = ",",
            paramLabel = "T",
            defaultValue = "bad-case,random",
            description = "bad-case, worst-case, rules, random, or a leaf file, trace or capture"
                    + " (default: ${DEFAULT-VALUE}).")
    List<String> traffic;

    @Option(
            names = "--algorithm",
            split = ",",
            paramLabel = "A",
            defaultValue = "bitcuts",
            description = "Algorithms, or all (default: ${DEFAULT-VALUE}).")
    List<String> algorithms;

    @Option(names = "--duration", paramLabel = "D", description = "Each run's length (default: 2s; 1s above 4 CPUs).")
    @Nullable
    Duration duration;

    @Option(names = "--size", paramLabel = "BYTES", description = "64 to 1518, or imix (default: ${DEFAULT-VALUE}).")
    String size = "64";

    @Option(names = "--cores", paramLabel = "LIST", description = "The CPUs to use, as in 2-7 (default: all allowed).")
    @Nullable
    String cores;

    @Mixin
    ReportFlags reportFlags;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    BuildFlags buildFlags;

    @Override
    public Integer call() throws IOException {
        SweepPlan plan = plan();
        RuleSet rules = ruleFlags.load(file, err());
        plan.check();
        reportFlags.prepare();
        Sweep sweep = new Sweep(plan, rules, buildFlags.options(err()), err());
        try (sweep) {
            sweep.run();
        } catch (HostException | InputException failure) {
            // The runs that were finished are kept.
            if (!sweep.report().runs().isEmpty()) {
                sweep.note("The sweep ended early: " + failure.getMessage());
                reportFlags.deliver(sweep.report(), out(), err());
            }
            throw failure;
        }
        BenchReport report = sweep.report();
        reportFlags.deliver(report, out(), err());
        if (report.wrongVerdicts() > 0) {
            err().println("bitcuts: frames got another verdict than the linear scan gives them");
            return ExitStatus.CHECK_FAILED;
        }
        return ExitStatus.DONE;
    }

    private SweepPlan plan() {
        Cores usable = Cores.of(cores == null ? Affinity.allowedCpus() : CpuList.parse(cores));
        return new SweepPlan(
                file,
                parse("--port", ports, Link::named),
                workers == null
                        ? List.of()
                        : parse("--workers", workers, usable::checked).stream()
                                .sorted()
                                .toList(),
                parse("--traffic", traffic, TrafficSource::parse),
                Algorithms.named(algorithms),
                duration != null ? duration : Duration.ofSeconds(usable.count() > 4 ? 1 : 2),
                FrameSize.parse(size),
                usable,
                Stream.concat(ruleFlags.arguments().stream(), buildFlags.arguments().stream())
                        .toList());
    }

    private static <W, T> List<T> parse(String flag, List<W> words, Function<W, T> parser) {
        if (words.isEmpty()) {
            throw new InputException(flag + " names nothing");
        }
        return words.stream().map(parser).distinct().toList();
    }
}
