package io.bitcuts.bench.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.bench.link.PrivateLink;
import io.bitcuts.bench.link.PrivateLink.End;
import io.bitcuts.bench.run.Progress;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a dataplane and a generator as processes on a link. A dataplane serves until its CPUs change. */
final class LinkRuns implements Runs {
    private static final double LEAST_RETURNING_SHARE = 0.01;

    /** More than an RFC 2544 search ever takes. */
    private static final int MOST_SEARCH_TRIALS = 500;

    private record Rig(List<Integer> cpus, Children children, PrivateLink link, ChildProcess dataplane) {}

    private final SweepPlan plan;
    private final Testbed testbed;
    private final Algorithm algorithm;
    private final Duration patience;
    private final Consumer<String> notes;
    private final Progress progress;
    private @Nullable Children children;
    private @Nullable Rig rig;

    LinkRuns(
            SweepPlan plan,
            Testbed testbed,
            Algorithm algorithm,
            Duration buildBudget,
            Consumer<String> notes,
            Progress progress) {
        this.plan = plan;
        this.testbed = testbed;
        this.algorithm = algorithm;
        this.patience = testbed.patience().start().plus(buildBudget.multipliedBy(2));
        this.notes = notes;
        this.progress = progress;
    }

    /** Whether enough frames return to show the generator what the dataplane handled. */
    static boolean enoughReturns(Traffic traffic, FrameSize size) {
        return traffic.passingShare(FrameLayout.DEFAULTS.withSize(size)) >= LEAST_RETURNING_SHARE;
    }

    @Override
    public Measured measure(Placement placement, TrafficSource source, Traffic traffic) {
        // A ring holds its sender back and never drops. Elsewhere a dataplane of this trial's own may have to be asked.
        boolean lossless = testbed.port().equals(Link.RING.toString());
        boolean askDataplane = !lossless && !enoughReturns(traffic, plan.size());
        if (rig == null || askDataplane || !rig.cpus().equals(placement.workers())) {
            close();
            rig = startDataplane(placement.workers());
        }
        Rig running = rig;
        List<String> flags = List.of(
                "--cores=" + CpuList.format(placement.senders()),
                "--traffic=" + SweepPlan.forChild(source),
                "--size=" + plan.size(),
                "--device-workers=" + placement.workers().size(),
                "--duration=" + Math.ceilDiv(plan.trials().duration().toNanos(), 1_000_000) + "ms");
        if (!askDataplane) {
            flags = overridden(flags, List.of("--warm-up=500ms"));
        }
        return plan.trials().rfc2544() ? search(running, flags) : load(running, flags, lossless, askDataplane);
    }

    private Measured load(Rig running, List<String> flags, boolean lossless, boolean askDataplane) {
        LoadResult load = generate(running, overridden(flags, plan.generatorFlags()));
        if (!askDataplane) {
            requireReturns(load.received());
        }
        boolean overloaded = !lossless && !askDataplane && load.wronglyDenied() > 0;
        LoadResult checked = overloaded ? generate(running, gently(flags, load)) : load;
        noteWrong(load.leaks(), checked.wrongDenials());
        double missedShare = askDataplane ? missedShare(running, load) : 1 - load.handledMpps() / load.mpps();
        long denied = lossless ? load.lost() : Math.min(load.lost(), checked.wronglyDenied());
        long missed = Math.round(missedShare * (double) load.sent());
        return new Measured(
                load.mpps() * (1 - missedShare),
                load.frameBytes(),
                load.sent(),
                load.leaked() + denied,
                askDataplane ? missed : load.lost() - denied,
                load.limitedBy() == Limit.GENERATOR && missed == 0,
                running.link().description(),
                load.setup().capacityGbps(),
                null);
    }

    /** A full queue can lose every frame of the flows that it serves. Only a light load tells that from a denial. */
    private List<String> gently(List<String> flags, LoadResult heavy) {
        return overridden(
                overridden(flags, plan.generatorFlags()),
                List.of(
                        "--rate=" + Math.max(100, Math.round(heavy.handledMpps() * 1e6 / 10)) + "pps",
                        "--count=" + Math.max(10_000, 16L * heavy.setup().headers()),
                        "--duration=10s"));
    }

    private Measured search(Rig running, List<String> flags) {
        List<String> arguments = overridden(overridden(flags, List.of("--rfc2544")), plan.generatorFlags());
        Duration longest = plan.trials().duration().plusSeconds(10).multipliedBy(MOST_SEARCH_TRIALS);
        ChildProcess generator = runGenerator(running, arguments, longest);
        Rfc2544Result tests = generator
                .printed(Rfc2544Result.class)
                .filter(result -> !result.interrupted())
                .orElseThrow(generator::failure);
        testbed.opened(Role.GENERATOR, tests.setup().links());
        requireReturns(tests.received());
        noteWrong(tests.leaks(), tests.wrongDenials());
        SizeResult size = tests.sizes().getFirst();
        return new Measured(
                tests.mpps(),
                size.frameBytes(),
                tests.sent(),
                tests.leaked()
                        + tests.wrongDenials().stream()
                                .mapToLong(WrongVerdicts::frames)
                                .sum(),
                0,
                size.throughput().limitedBy() == Limit.GENERATOR,
                running.link().description(),
                tests.setup().capacityGbps(),
                tests);
    }

    private void requireReturns(long received) {
        if (received == 0 && testbed instanceof CabledTestbed) {
            throw new HostException("no frame came back from the device; check the cables, and that the first"
                    + " --generator-port leads to the first --device-port");
        }
    }

    /** Ends the dataplane, which then prints its counts. */
    private double missedShare(Rig running, LoadResult load) {
        close();
        double received =
                running.dataplane().result(JsonNode.class).path("received").doubleValue();
        return Math.max(0, 1 - received / (double) load.sent());
    }

    private void noteWrong(List<WrongVerdicts> leaks, List<WrongVerdicts> denials) {
        Stream.concat(leaks.stream(), denials.stream())
                .limit(3)
                .forEach(wrong -> notes.accept(algorithm + " on " + testbed.port() + " did not " + wrong.action() + " "
                        + wrong.header() + " (rule " + wrong.rule() + wrong.inReverse() + ")."));
    }

    private Rig startDataplane(List<Integer> cpus) {
        PrivateLink link = testbed.open(cpus.size());
        children = new Children(link::close, testbed.patience().end());
        List<String> arguments = overridden(
                arguments("dataplane", link.dataplane(), List.of("--cores=" + CpuList.format(cpus))),
                plan.dataplaneFlags());
        ChildProcess dataplane = testbed.startDataplane(children, link.dataplane(), arguments);
        dataplane.awaitReady(patience);
        return new Rig(cpus, children, link, dataplane);
    }

    private LoadResult generate(Rig running, List<String> flags) {
        ChildProcess generator = runGenerator(running, flags, plan.trials().duration());
        LoadResult load = generator
                .printed(LoadResult.class)
                .filter(result -> !result.interrupted() && result.mpps() > 0)
                .orElseThrow(generator::failure);
        testbed.opened(Role.GENERATOR, load.setup().links());
        return load;
    }

    private ChildProcess runGenerator(Rig running, List<String> flags, Duration longest) {
        End end = running.link().generator();
        ChildProcess generator =
                running.children().start("the generator", end.prefix(), arguments("trafficgen", end, flags));
        generator.listen(line -> {
            if (line.startsWith("trial ")) {
                progress.detail(line);
            }
        });
        int status = generator.awaitEnd(running.dataplane(), patience.plus(longest));
        if (status != ExitStatus.DONE && status != ExitStatus.CHECK_FAILED) {
            throw generator.failure();
        }
        return generator;
    }

    private List<String> arguments(String command, End end, List<String> flags) {
        List<String> arguments = new ArrayList<>(List.of(
                command,
                "--rules=" + SweepPlan.forChild(plan.rules()),
                "--algorithm=" + algorithm,
                "--json",
                "--exit-on-eof"));
        arguments.addAll(end.arguments());
        arguments.addAll(plan.ruleFlags());
        if (plan.stateful()) {
            arguments.add("--stateful");
        }
        arguments.addAll(flags);
        return arguments;
    }

    /** Both lists, less those of the first whose flag the second has too. */
    private static List<String> overridden(List<String> flags, List<String> stronger) {
        Set<String> names = stronger.stream().map(flag -> flag.split("=", 2)[0]).collect(Collectors.toSet());
        return Stream.concat(flags.stream().filter(flag -> !names.contains(flag.split("=", 2)[0])), stronger.stream())
                .toList();
    }

    @Override
    public void close() {
        if (children != null) {
            children.close();
        }
        if (rig != null) {
            rig.dataplane()
                    .printed(JsonNode.class)
                    .ifPresent(totals ->
                            testbed.opened(Role.DATAPLANE, totals.path("ports").findValuesAsText("description")));
        }
        children = null;
        rig = null;
    }
}
