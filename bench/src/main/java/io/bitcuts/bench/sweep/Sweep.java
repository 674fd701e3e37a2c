package io.bitcuts.bench.sweep;

import io.bitcuts.bench.run.FileNames;
import io.bitcuts.bench.run.Progress;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.bench.BenchRun;
import io.bitcuts.reports.bench.BenchTable;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficOptions;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs each algorithm on each link, at each number of workers, under each traffic. */
public final class Sweep implements AutoCloseable {
    private final SweepPlan plan;
    private final RuleSet rules;
    private final String rulesName;
    private final BuildOptions options;
    private final Progress progress;
    private final List<BenchTable> tables = new ArrayList<>();
    private final List<BenchRun> runs = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();

    public Sweep(SweepPlan plan, RuleSet rules, BuildOptions options, PrintWriter err) {
        this.plan = plan;
        this.rules = rules;
        this.rulesName = FileNames.of(plan.rules());
        this.progress = new Progress(err, plan.algorithms().size() * (1 + plan.runsOfEachAlgorithm()));
        this.options = progress.reportingBuilds(options);
    }

    public void run() {
        plan.algorithms().forEach(this::run);
        if (runs.isEmpty()) {
            throw new InputException(String.join(
                    "\n",
                    tables.stream().map(table -> String.valueOf(table.error())).toList()));
        }
    }

    private void run(Algorithm algorithm) {
        progress.next(
                "building " + algorithm + " for " + Text.count(rules.rules().size(), "rule"));
        long startNs = System.nanoTime();
        try (CompiledPolicy policy = CompiledPolicy.compile(rules, algorithm, options)) {
            double buildSeconds = (System.nanoTime() - startNs) / 1e9;
            Map<TrafficSource, Traffic> traffic = new LinkedHashMap<>();
            plan.traffic()
                    .forEach(source -> traffic.put(source, source.load(rules, () -> policy, TrafficOptions.DEFAULTS)));
            traffic.values().forEach(each -> each.notes().forEach(note -> note(each.name() + ": " + note)));
            tables.add(describe(
                    algorithm,
                    policy,
                    buildSeconds,
                    Optional.ofNullable(traffic.get(new TrafficSource(TrafficSource.BAD_CASE)))));
            for (Link link : plan.links()) {
                try (Runs runner = link == Link.REPLAY
                        ? new ReplayRuns(plan, policy)
                        : new LinkRuns(plan, link, algorithm, options.timeBudget(), this::note)) {
                    for (int workers : plan.workers(link)) {
                        traffic.forEach(
                                (source, headers) -> measure(runner, link, algorithm, workers, source, headers));
                    }
                }
            }
        } catch (CannotBuildException refusal) {
            progress.skip(plan.runsOfEachAlgorithm());
            tables.add(new BenchTable(
                    null,
                    rulesName,
                    rules.rules().size(),
                    algorithm.toString(),
                    null,
                    null,
                    null,
                    null,
                    Map.of(),
                    refusal.getMessage()));
        }
    }

    private BenchTable describe(
            Algorithm algorithm, CompiledPolicy policy, double buildSeconds, Optional<Traffic> badCase) {
        Space largest =
                rules.entries(Space.IPV6).size() > rules.entries(Space.IPV4).size() ? Space.IPV6 : Space.IPV4;
        return new BenchTable(
                null,
                rulesName,
                rules.rules().size(),
                algorithm.toString(),
                policy.bytes(),
                buildSeconds,
                badCase.map(Traffic::leaves).orElse(null),
                badCase.map(Traffic::unreachableLeaves).orElse(null),
                policy.table(largest).describe(),
                null);
    }

    private void measure(
            Runs runner, Link link, Algorithm algorithm, int workers, TrafficSource source, Traffic traffic) {
        progress.next(
                link + ": " + algorithm + ", " + Text.count(workers, "worker") + ", " + traffic.name() + " traffic");
        Placement placement = plan.cores().place(link, workers);
        if (placement.onSiblings() && !placement.shared()) {
            note("In runs with many threads, some ran on two hardware threads of one core.");
        }
        Measured got = runner.measure(placement, source, traffic);
        runs.add(new BenchRun(
                null,
                rulesName,
                link.toString(),
                algorithm.toString(),
                traffic.name(),
                workers,
                (int) Math.round(got.frameBytes()),
                got.mpps(),
                LineRate.gbpsL1(got.mpps(), got.frameBytes()),
                LineRate.gbpsL2(got.mpps(), got.frameBytes()),
                got.wrongVerdicts(),
                placement.shared(),
                got.generatorLimited(),
                got.frames(),
                got.lost(),
                traffic.size(),
                got.link()));
    }

    public void note(String sentence) {
        notes.add(sentence);
    }

    /** The runs so far, with those of one curve together. */
    public BenchReport report() {
        List<String> trafficNames =
                plan.traffic().stream().map(TrafficSource::name).toList();
        Comparator<BenchRun> byCurve = Comparator.<BenchRun>comparingInt(
                        run -> plan.links().indexOf(Link.named(run.port())))
                .thenComparingInt(run -> trafficNames.indexOf(run.traffic()));
        return new BenchReport(
                List.of(Host.current()), tables, runs.stream().sorted(byCurve).toList(), List.copyOf(notes));
    }

    @Override
    public void close() {
        progress.close();
    }
}
