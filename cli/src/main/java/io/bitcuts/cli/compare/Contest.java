package io.bitcuts.cli.compare;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.cli.compare.Subject.Questions;
import io.bitcuts.cli.report.Progress;
import io.bitcuts.trafficgen.report.Host;
import io.bitcuts.trafficgen.report.compare.CompareReport;
import io.bitcuts.trafficgen.report.compare.CompareReport.Workload;
import io.bitcuts.trafficgen.report.compare.CompareResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Builds all contenders of a rule file, and then lets them take turns, so that the machine's moods hit all alike. */
final class Contest {
    private final Plan plan;
    private final Progress progress;
    private final List<Workload> workloads = new ArrayList<>();
    private final List<CompareResult> results = new ArrayList<>();
    private final List<CompareResult> sweep = new ArrayList<>();

    private Contest(Plan plan, Progress progress) {
        this.plan = plan;
        this.progress = progress;
    }

    static CompareReport run(Plan plan, List<Subject> subjects, PrintWriter err) {
        int stepsEach = plan.algorithms().size() + 1 + plan.swept().size();
        try (Progress progress = new Progress(err, stepsEach * subjects.size())) {
            Contest contest = new Contest(plan, progress);
            subjects.forEach(contest::measure);
            return new CompareReport(List.of(Host.current()), contest.workloads, contest.results, contest.sweep);
        }
    }

    private void measure(Subject subject) {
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
        List<Contender> field = new ArrayList<>();
        for (Algorithm algorithm : plan.algorithms()) {
            progress.next(subject.name() + ": building " + algorithm);
            field.add(enter(subject, trace, algorithm, plan.options(), !plan.traceOnly()));
        }
        if (plan.peer()) {
            field.add(new PeerContender(subject, trace, TableContender.heldToAvx2(field)));
        }
        progress.next(subject.name() + ": timing lookups");
        results.addAll(race(field));
        plan.swept().forEach(algorithm -> sweep(subject, trace, algorithm));
    }

    private void sweep(Subject subject, Questions trace, Algorithm algorithm) {
        progress.next(subject.name() + ": sweeping " + algorithm);
        List<Contender> field = new ArrayList<>();
        for (int binth : Plan.BINTHS) {
            for (double spfac : Plan.SPFACS) {
                progress.detail("BINTH " + binth + ", spfac " + (int) spfac);
                BuildOptions options = plan.options().withCuts(OptionalInt.of(binth), OptionalDouble.of(spfac));
                field.add(enter(subject, trace, algorithm, options, false));
            }
        }
        sweep.addAll(race(field));
    }

    private Contender enter(Subject subject, Questions trace, Algorithm algorithm, BuildOptions given, boolean full) {
        BuildOptions options = progress.reportingBuilds(given);
        ResultRow row = new ResultRow(subject.name(), algorithm.toString());
        options.binth().ifPresent(binth -> row.binth = binth);
        options.spfac().ifPresent(spfac -> row.spfac = spfac);
        TableContender contender = new TableContender(row, subject, trace);
        contender.prepare(() -> algorithm.builder().build(subject.family(), subject.boxes(), options), full, plan);
        return contender;
    }

    private List<CompareResult> race(List<Contender> field) {
        for (int round = 1; round <= plan.rounds(); round++) {
            progress.detail("round " + round + " of " + plan.rounds());
            field.forEach(contender -> contender.takeTurn(plan.turn()));
        }
        List<ResultRow> rows = field.stream().map(Contender::finish).toList();
        ResultRow peer = field.getLast() instanceof PeerContender ? rows.getLast() : null;
        return rows.stream().map(row -> row.toResult(peer)).toList();
    }
}
