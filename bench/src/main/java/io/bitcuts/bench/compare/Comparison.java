package io.bitcuts.bench.compare;

import io.bitcuts.bench.compare.BenchmarkSet.AnswerSet;
import io.bitcuts.bench.run.Delivery;
import io.bitcuts.bench.run.Progress;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.compare.CompareReport.Workload;
import io.bitcuts.reports.compare.CompareResult;
import io.bitcuts.reports.page.Host;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.ExitStatus;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Builds all competitors of a rule file, and then times each once in every round, so that noise hits all alike. */
public final class Comparison {
    private final ComparePlan plan;
    private final Progress progress;
    private final List<Workload> workloads = new ArrayList<>();
    private final List<CompareResult> results = new ArrayList<>();
    private final List<CompareResult> sweep = new ArrayList<>();

    private Comparison(ComparePlan plan, Progress progress) {
        this.plan = plan;
        this.progress = progress;
    }

    /** Returns the exit status. */
    public static int run(ComparePlan plan, List<BenchmarkSet> sets, PrintWriter err, Delivery delivery)
            throws IOException {
        CompareReport report = measureAll(plan, sets, err);
        delivery.accept(report);
        if (report.wrongAnswers() > 0) {
            err.println("bitcuts: a classifier's answers differ from those of the linear scan");
            return ExitStatus.CHECK_FAILED;
        }
        return ExitStatus.DONE;
    }

    private static CompareReport measureAll(ComparePlan plan, List<BenchmarkSet> sets, PrintWriter err) {
        int stepsEach = plan.algorithms().size() + 1 + plan.swept().size();
        try (Progress progress = new Progress(err, stepsEach * sets.size())) {
            Comparison comparison = new Comparison(plan, progress);
            sets.forEach(comparison::measure);
            return new CompareReport(
                    List.of(Host.current()), comparison.workloads, comparison.results, comparison.sweep);
        }
    }

    private void measure(BenchmarkSet set) {
        AnswerSet trace = set.commonTrace(plan.seed());
        workloads.add(new Workload(
                null,
                set.name(),
                set.rules().rules().size(),
                set.version(),
                set.trace() == null ? null : set.trace().name(),
                trace.keys().size(),
                plan.rounds(),
                plan.roundTime().toNanos() / 1e9,
                plan.hugePages()));
        List<Competitor> competitors = new ArrayList<>();
        for (Algorithm algorithm : plan.algorithms()) {
            progress.next(set.name() + ": building " + algorithm);
            competitors.add(enter(set, trace, algorithm, plan.options(), !plan.traceOnly()));
        }
        if (plan.peer()) {
            competitors.add(new PeerCompetitor(set, trace, TableCompetitor.heldToAvx2(competitors)));
        }
        progress.next(set.name() + ": timing lookups");
        results.addAll(race(competitors));
        plan.swept().forEach(algorithm -> sweep(set, trace, algorithm));
    }

    private void sweep(BenchmarkSet set, AnswerSet trace, Algorithm algorithm) {
        progress.next(set.name() + ": sweeping " + algorithm);
        List<Competitor> competitors = new ArrayList<>();
        for (int binth : ComparePlan.BINTHS) {
            for (double spfac : ComparePlan.SPFACS) {
                progress.detail("BINTH " + binth + ", spfac " + (int) spfac);
                BuildOptions options = plan.options().withCuts(OptionalInt.of(binth), OptionalDouble.of(spfac));
                competitors.add(enter(set, trace, algorithm, options, false));
            }
        }
        sweep.addAll(race(competitors));
    }

    private Competitor enter(BenchmarkSet set, AnswerSet trace, Algorithm algorithm, BuildOptions given, boolean full) {
        BuildOptions options = progress.reportingBuilds(given);
        ResultRow row = new ResultRow(set.name(), algorithm.toString());
        options.binth().ifPresent(binth -> row.binth = binth);
        options.spfac().ifPresent(spfac -> row.spfac = spfac);
        TableCompetitor competitor = new TableCompetitor(row, set, trace);
        competitor.prepare(() -> algorithm.builder().build(set.family(), set.boxes(), options), full, plan);
        return competitor;
    }

    private List<CompareResult> race(List<Competitor> competitors) {
        for (int round = 1; round <= plan.rounds(); round++) {
            progress.detail("round " + round + " of " + plan.rounds());
            competitors.forEach(competitor -> competitor.runRound(plan.roundTime()));
        }
        List<ResultRow> rows = competitors.stream().map(Competitor::finish).toList();
        ResultRow peer = competitors.getLast() instanceof PeerCompetitor ? rows.getLast() : null;
        return rows.stream().map(row -> row.toResult(peer)).toList();
    }
}
