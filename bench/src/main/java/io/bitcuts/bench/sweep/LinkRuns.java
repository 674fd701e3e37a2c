package io.bitcuts.bench.sweep;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.bench.link.PrivateLink;
import io.bitcuts.bench.link.PrivateLink.End;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a dataplane and a generator as processes on a private link. A dataplane serves until its CPUs change. */
final class LinkRuns implements Runs {
    /** Beyond the time that a process is given to build and to run. Only one that hangs takes it. */
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final double LEAST_RETURNING_SHARE = 0.01;

    private record Rig(List<Integer> cpus, Children children, PrivateLink link, ChildProcess dataplane) {}

    private final SweepPlan plan;
    private final Link kind;
    private final Algorithm algorithm;
    private final Duration patience;
    private final Consumer<String> notes;
    private @Nullable Children children;
    private @Nullable Rig rig;

    LinkRuns(SweepPlan plan, Link kind, Algorithm algorithm, Duration buildBudget, Consumer<String> notes) {
        this.plan = plan;
        this.kind = kind;
        this.algorithm = algorithm;
        this.patience = PATIENCE.plus(buildBudget.multipliedBy(2));
        this.notes = notes;
    }

    static PrivateLink open(Link kind, int workers) {
        return kind == Link.RING ? RingLink.create() : PrivateLink.open(kind.toString(), workers);
    }

    @Override
    public Measured measure(Placement placement, TrafficSource source, Traffic traffic) {
        // On a link that can drop, only returning frames show the generator what the dataplane handled. Where too few
        // return, a dataplane of this run's own is asked.
        long passing =
                IntStream.range(0, traffic.size()).filter(traffic::passes).count();
        boolean askDataplane = kind != Link.RING && passing < traffic.size() * LEAST_RETURNING_SHARE;
        if (rig == null || askDataplane || !rig.cpus().equals(placement.workers())) {
            close();
            rig = startDataplane(placement.workers());
        }
        Rig running = rig;
        LoadResult load = generate(running, placement.senders(), source, !askDataplane);
        Stream.concat(load.leaks().stream(), load.wrongDenials().stream())
                .limit(3)
                .forEach(this::noteWrong);
        double missedShare = askDataplane ? missedShare(running, load) : 1 - load.handledMpps() / load.mpps();
        // A ring holds its sender back and never drops, so a frame that is missing there was denied.
        long denied = kind == Link.RING ? load.lost() : load.wronglyDenied();
        long missed = Math.round(missedShare * (double) load.sent());
        return new Measured(
                load.mpps() * (1 - missedShare),
                load.frameBytes(),
                load.sent(),
                load.leaked() + denied,
                askDataplane ? missed : load.lost() - denied,
                load.limitedBy() == Limit.GENERATOR && missed == 0,
                running.link().description());
    }

    /** Ends the dataplane, which then prints its counts. */
    private double missedShare(Rig running, LoadResult load) {
        close();
        try {
            JsonNode received =
                    Json.MAPPER.readTree(running.dataplane().output()).path("received");
            if (received.isNumber()) {
                return Math.max(0, 1 - received.doubleValue() / (double) load.sent());
            }
        } catch (JsonProcessingException noResult) {
            // Its last words say why.
        }
        throw running.dataplane().failure();
    }

    private void noteWrong(WrongVerdicts wrong) {
        notes.accept(algorithm + " on " + kind + " did not " + wrong.action() + " " + wrong.header() + " (rule "
                + wrong.rule() + ").");
    }

    private Rig startDataplane(List<Integer> cpus) {
        PrivateLink link = open(kind, cpus.size());
        children = new Children(link::close);
        ChildProcess dataplane = children.start(
                "the dataplane", link.dataplane().prefix(), arguments("dataplane", link.dataplane(), cpus));
        dataplane.awaitReady(patience);
        return new Rig(cpus, children, link, dataplane);
    }

    private LoadResult generate(Rig running, List<Integer> cpus, TrafficSource source, boolean warmUp) {
        End end = running.link().generator();
        List<String> arguments = arguments("trafficgen", end, cpus);
        arguments.addAll(List.of(
                "--traffic=" + SweepPlan.forChild(source),
                "--size=" + plan.size(),
                "--rate=max",
                "--duration=" + Math.ceilDiv(plan.duration().toNanos(), 1_000_000) + "ms"));
        if (warmUp) {
            arguments.add("--warm-up=500ms");
        }
        ChildProcess generator = running.children().start("the generator", end.prefix(), arguments);
        int status = generator.awaitEnd(running.dataplane(), patience.plus(plan.duration()));
        try {
            if (status == ExitStatus.DONE || status == ExitStatus.CHECK_FAILED) {
                LoadResult load = Json.MAPPER.readValue(generator.output(), LoadResult.class);
                if (!load.interrupted() && load.mpps() > 0) {
                    return load;
                }
            }
        } catch (JsonProcessingException noResult) {
            // Its last words say why.
        }
        throw generator.failure();
    }

    private List<String> arguments(String command, End end, List<Integer> cpus) {
        List<String> arguments = new ArrayList<>(List.of(
                command,
                "--rules=" + SweepPlan.forChild(plan.rules()),
                "--algorithm=" + algorithm,
                "--cores=" + CpuList.format(cpus),
                "--json",
                "--exit-on-eof"));
        arguments.addAll(end.arguments());
        arguments.addAll(plan.childFlags());
        return arguments;
    }

    @Override
    public void close() {
        if (children != null) {
            children.close();
        }
        children = null;
        rig = null;
    }
}
