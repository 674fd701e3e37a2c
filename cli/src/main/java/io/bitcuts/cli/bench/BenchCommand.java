package io.bitcuts.cli.bench;

import io.bitcuts.bench.sweep.Cabling;
import io.bitcuts.bench.sweep.Cores;
import io.bitcuts.bench.sweep.Link;
import io.bitcuts.bench.sweep.Sweep;
import io.bitcuts.bench.sweep.SweepPlan;
import io.bitcuts.cli.common.Algorithms;
import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.report.ReportFlags;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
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
            description = "ring, replay, af-xdp, memif or vxlan (default: ring,replay).")
    @Nullable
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

    @Option(
            names = "--duration",
            paramLabel = "D",
            description = "Each run's length, which its rounds share (default: 2s; 1s above 4 CPUs). With --rfc2544,"
                    + " the length of a trial (default: 500ms).")
    @Nullable
    Duration duration;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "How often each run is measured (default: 3; 1 with --rfc2544).")
    @Nullable
    Integer rounds;

    @Option(names = "--rfc2544", description = "Search for the rate without loss, and measure latency, in each run.")
    boolean rfc2544;

    @Option(names = "--size", paramLabel = "BYTES", description = "64 to 1518, or imix (default: ${DEFAULT-VALUE}).")
    String size = "64";

    @Option(names = "--cores", paramLabel = "LIST", description = "The CPUs to use, as in 2-7 (default: all allowed).")
    @Nullable
    String cores;

    @Option(names = "--stateful", description = "Track connections, as the dataplane does under this flag.")
    boolean stateful;

    @Mixin
    CableFlags cableFlags;

    @Mixin
    ReportFlags reportFlags;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    DirectionFlags directionFlags;

    @Mixin
    BuildFlags buildFlags;

    @Override
    public Integer call() throws IOException {
        SweepPlan plan = plan();
        RuleSet rules = directionFlags.load(file, ruleFlags, err()).forward();
        reportFlags.prepare();
        return Sweep.run(
                plan, rules, buildFlags.options(err()), err(), report -> reportFlags.deliver(report, out(), err()));
    }

    private SweepPlan plan() {
        Cores usable = Cores.of(cores);
        Cabling cabling = cableFlags.cabling();
        if (cabling != null && ports != null) {
            throw new InputException("--port makes a link of its own, so it does not go with --device-port");
        }
        List<String> usualPorts = rfc2544 || cabling != null ? List.of("ring") : List.of("ring", "replay");
        return new SweepPlan(
                file,
                parse("--port", Objects.requireNonNullElse(ports, usualPorts), Link::named),
                cabling,
                workers == null
                        ? List.of()
                        : parse("--workers", workers, count -> count).stream()
                                .sorted()
                                .toList(),
                parse("--traffic", traffic, TrafficSource::parse),
                Algorithms.named(algorithms),
                SweepPlan.Trials.of(rounds, duration, rfc2544, usable),
                FrameSize.parse(size),
                stateful,
                usable,
                Stream.of(ruleFlags.arguments(), arguments(directionFlags.options()), buildFlags.arguments())
                        .flatMap(List::stream)
                        .toList(),
                cableFlags.dataplaneFlags,
                cableFlags.generatorFlags);
    }

    private static List<String> arguments(DirectionOptions given) {
        return Stream.of(
                        given.reverse() == null ? null : "--reverse=" + given.reverse(),
                        given.reverseFile() == null ? null : "--reverse-rules=" + given.reverseFile(),
                        given.interfaces().isEmpty() ? null : "--interfaces=" + String.join(",", given.interfaces()))
                .filter(Objects::nonNull)
                .toList();
    }

    private static <W, T> List<T> parse(String flag, List<W> words, Function<W, T> parser) {
        if (words.isEmpty()) {
            throw new InputException(flag + " names nothing");
        }
        return words.stream().map(parser).distinct().toList();
    }
}
