package io.bitcuts.bench.sweep;

import io.bitcuts.bench.run.Delivery;
import io.bitcuts.bench.run.FileNames;
import io.bitcuts.bench.run.Progress;
import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.bench.BenchTable;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficOptions;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.CloseHelper;

/**
 * Runs each algorithm on each link, at each number of workers, under each traffic. The points of a link are measured in
 * interleaved rounds, so that a slow spell of the host falls on all alike and shows in their ranges.
 */
public final class Sweep implements AutoCloseable {

    private final SweepPlan plan;
    private final RuleSet rules;
    private final String rulesName;
    private final List<Testbed> testbeds;
    private final BuildOptions options;
    private final Progress progress;
    private final List<CompiledPolicy> policies = new ArrayList<>();
    private final List<BenchTable> tables = new ArrayList<>();
    private final List<SweepPoint> points = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();

    private Sweep(SweepPlan plan, RuleSet rules, BuildOptions options, PrintWriter err) {
        this.plan = plan;
        this.rules = rules;
        this.rulesName = FileNames.of(plan.rules());
        this.testbeds = plan.checkedTestbeds(warning -> {
            err.println("bitcuts: warning: " + Text.printable(warning));
            notes.add(warning);
        });
        this.progress = new Progress(err, plan.algorithms().size() * (1 + trialsOfEachAlgorithm()));
        this.options = progress.reportingBuilds(options);
    }

    /** Returns the exit status. A sweep that ends early delivers the runs that it finished. */
    public static int run(SweepPlan plan, RuleSet rules, BuildOptions options, PrintWriter err, Delivery delivery)
            throws IOException {
        Sweep sweep = new Sweep(plan, rules, options, err);
        try (sweep) {
            sweep.measureAll();
        } catch (HostException | InputException failure) {
            if (!sweep.report().runs().isEmpty()) {
                sweep.notes.add("The sweep ended early: " + failure.getMessage());
                delivery.accept(sweep.report());
            }
            throw failure;
        }
        BenchReport report = sweep.report();
        delivery.accept(report);
        if (report.wrongVerdicts() > 0) {
            err.println("bitcuts: frames got another verdict than the linear scan gives them");
            return ExitStatus.CHECK_FAILED;
        }
        return ExitStatus.DONE;
    }

    private int trialsOfEachAlgorithm() {
        int workerCounts = testbeds.stream()
                .mapToInt(testbed -> testbed.workerCounts(plan.givenWorkers()).size())
                .sum();
        return plan.trials().rounds() * plan.traffic().size() * workerCounts;
    }

    private void measureAll() {
        plan.algorithms().forEach(this::build);
        if (points.isEmpty()) {
            throw new InputException(Stream.concat(tables.stream().map(BenchTable::error), notes.stream())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining("\n")));
        }
        Runs running = points.getFirst().runs();
        for (List<SweepPoint> ofLink : Labels.group(points, SweepPoint::testbed).values()) {
            for (int round = 0; round < plan.trials().rounds(); round++) {
                // There and back, which evens out a drift and lets one dataplane serve at each turning point.
                for (SweepPoint point : round % 2 == 0 ? ofLink : ofLink.reversed()) {
                    if (!point.runs().equals(running)) {
                        running.close();
                        running = point.runs();
                    }
                    measure(point, round);
                }
            }
        }
    }

    private void measure(SweepPoint point, int round) {
        progress.next(point + (plan.trials().rounds() > 1 ? ", round " + (round + 1) : ""));
        if (point.placement().onSiblings() && !point.placement().shared()) {
            notes.add("In runs with many threads, some ran on two hardware threads of one core.");
        }
        point.measure();
    }

    private void build(Algorithm algorithm) {
        progress.next(
                "building " + algorithm + " for " + Text.count(rules.rules().size(), "rule"));
        long startNs = System.nanoTime();
        try {
            CompiledPolicy policy = CompiledPolicy.compile(rules, algorithm, options);
            policies.add(policy);
            double buildSeconds = (System.nanoTime() - startNs) / 1e9;
            Map<TrafficSource, Traffic> traffic = new LinkedHashMap<>();
            plan.traffic()
                    .forEach(source -> traffic.put(
                            source,
                            Traffic.tracked(
                                            List.of(source.load(rules, () -> policy, TrafficOptions.DEFAULTS)),
                                            plan.stateful())
                                    .getFirst()));
            traffic.values().forEach(each -> each.notes().forEach(note -> notes.add(each.name() + ": " + note)));
            tables.add(describe(
                    algorithm,
                    policy,
                    buildSeconds,
                    Optional.ofNullable(traffic.get(new TrafficSource(TrafficSource.BAD_CASE)))));
            testbeds.forEach(testbed -> addPoints(testbed, algorithm, policy, traffic));
        } catch (CannotBuildException refusal) {
            progress.skip(trialsOfEachAlgorithm());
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

    private void addPoints(
            Testbed testbed, Algorithm algorithm, CompiledPolicy policy, Map<TrafficSource, Traffic> traffic) {
        Runs runs = testbed.port().equals(Link.REPLAY.toString())
                ? new ReplayRuns(plan, policy)
                : new LinkRuns(plan, testbed, algorithm, options.timeBudget(), notes::add, progress);
        for (int workers : testbed.workerCounts(plan.givenWorkers())) {
            traffic.forEach((source, headers) -> {
                if (plan.trials().rfc2544() && !LinkRuns.enoughReturns(headers, plan.size())) {
                    notes.add("The rules deny nearly all " + headers.name() + " traffic, so RFC 2544 could see no loss"
                            + " in it, and it was left out.");
                    progress.skip(plan.trials().rounds());
                } else {
                    points.add(new SweepPoint(testbed, algorithm, runs, workers, source, headers, new ArrayList<>()));
                }
            });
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

    /** The runs so far, with those of one curve together. */
    private BenchReport report() {
        List<Host> hosts = testbeds.getFirst().hosts();
        List<SweepPoint> measured = points.stream()
                .filter(point -> !point.trials().isEmpty())
                .sorted(Comparator.<SweepPoint>comparingInt(point -> testbeds.indexOf(point.testbed()))
                        .thenComparingInt(point -> plan.traffic().indexOf(point.source())))
                .toList();
        return new BenchReport(
                hosts,
                tables,
                measured.stream()
                        .map(point -> point.result(rulesName, Host.anyEmulated(hosts)))
                        .toList(),
                List.copyOf(notes),
                measured.stream()
                        .flatMap(point -> Stream.ofNullable(point.middle().tests()))
                        .toList());
    }

    @Override
    public void close() {
        points.forEach(point -> point.runs().close());
        CloseHelper.closeAll(policies);
        progress.close();
    }
}
