package io.bitcuts.bench.compare;

import io.bitcuts.bench.compare.BenchmarkSet.Questions;
import io.bitcuts.bench.run.Progress;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.compare.CompareReport.Workload;
import io.bitcuts.reports.compare.CompareResult;
import io.bitcuts.reports.page.Host;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Builds all contenders of a rule file, and then lets them take turns, so that the machine's moods hit all alike. */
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

    public static CompareReport run(ComparePlan plan, List<BenchmarkSet> subjects, PrintWriter err) {
        int stepsEach = plan.algorithms().size() + 1 + plan.swept().size();
        try (Progress progress = new Progress(err, stepsEach * subjects.size())) {
            Comparison contest = new Comparison(plan, progress);
            subjects.forEach(contest::measure);
            return new CompareReport(List.of(Host.current()), contest.workloads, contest.results, contest.sweep);
        }
    }

    private void measure(BenchmarkSet subject) {
        Questions trace = subject.commonTrace(plan.seed());
        workloads.add(new Workload(
                null,
                subject.name(),
                subject.rules().rules().size(),
                subject.version(),
                subject.trace() == null ? null : subject.trace().name(),
                trace.keys().size(),
                plan.rounds(),
                plan.turn().toNanos() / 1e9,
                plan.hugePages()));
        List<Competitor> field = new ArrayList<>();
        for (Algorithm algorithm : plan.algorithms()) {
            progress.next(subject.name() + ": building " + algorithm);
            field.add(enter(subject, trace, algorithm, plan.options(), !plan.traceOnly()));
        }
        if (plan.peer()) {
            field.add(new PeerCompetitor(subject, trace, TableCompetitor.heldToAvx2(field)));
        }
        progress.next(subject.name() + ": timing lookups");
        results.addAll(race(field));
        plan.swept().forEach(algorithm -> sweep(subject, trace, algorithm));
    }

    private void sweep(BenchmarkSet subject, Questions trace, Algorithm algorithm) {
        progress.next(subject.name() + ": sweeping " + algorithm);
        List<Competitor> field = new ArrayList<>();
        for (int binth : ComparePlan.BINTHS) {
            for (double spfac : ComparePlan.SPFACS) {
                progress.detail("BINTH " + binth + ", spfac " + (int) spfac);
                BuildOptions options = plan.options().withCuts(OptionalInt.of(binth), OptionalDouble.of(spfac));
                field.add(enter(subject, trace, algorithm, options, false));
            }
        }
        sweep.addAll(race(field));
    }

    private Competitor enter(
            BenchmarkSet subject, Questions trace, Algorithm algorithm, BuildOptions given, boolean full) {
        BuildOptions options = progress.reportingBuilds(given);
        ResultRow row = new ResultRow(subject.name(), algorithm.toString());
        options.binth().ifPresent(binth -> row.binth = binth);
        options.spfac().ifPresent(spfac -> row.spfac = spfac);
        TableCompetitor contender = new TableCompetitor(row, subject, trace);
        contender.prepare(() -> algorithm.builder().build(subject.family(), subject.boxes(), options), full, plan);
        return contender;
    }

    private List<CompareResult> race(List<Competitor> field) {
        for (int round = 1; round <= plan.rounds(); round++) {
            progress.detail("round " + round + " of " + plan.rounds());
            field.forEach(contender -> contender.takeTurn(plan.turn()));
        }
        List<ResultRow> rows = field.stream().map(Competitor::finish).toList();
        ResultRow peer = field.getLast() instanceof PeerCompetitor ? rows.getLast() : null;
        return rows.stream().map(row -> row.toResult(peer)).toList();
    }
}
