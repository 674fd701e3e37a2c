package io.bitcuts.reports.bench;

import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Tone;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Says whether the first algorithm filled the line with the first traffic on the first link, and on how many cores. */
final class BenchAnswer {

    /** A rate below the line must not round up to 100%. */
    private static final double JUST_SHORT = 0.999;

    private BenchAnswer() {}

    static Answer of(BenchReport report) {
        if (report.runs().isEmpty()) {
            return new Answer(Tone.BAD, "No run was finished.", List.of());
        }
        BenchRun first = report.runs().getFirst();
        List<BenchRun> alike = report.runs().stream()
                .filter(run -> run.port().equals(first.port())
                        && run.algorithm().equals(first.algorithm())
                        && run.traffic().equals(first.traffic())
                        && run.frameBytes() == first.frameBytes()
                        && run.rules().equals(first.rules())
                        && Objects.equals(run.label(), first.label()))
                .toList();
        BenchRun lead = lead(alike);
        long wrong = report.wrongVerdicts();
        if (wrong > 0) {
            String sentence = Text.count(wrong, "frame") + " got a wrong verdict, so these rates prove nothing.";
            return new Answer(Tone.BAD, sentence, figures(report));
        }
        boolean steady = Steadiness.doubts(report.runs()).isEmpty();
        String sentence = sentence(lead, searched(report, lead))
                + (steady ? "" : " The host was too unsteady to compare some of the runs; the notes say which.")
                + Host.caveat(report.hosts());
        return new Answer(lead.fillsLine() && !report.emulated() ? Tone.GOOD : Tone.PLAIN, sentence, figures(report));
    }

    /** A merged report can have both searches and plain runs. */
    private static boolean searched(BenchReport report, BenchRun run) {
        return report.searches().stream()
                .map(Rfc2544Result::setup)
                .anyMatch(setup -> Objects.equals(setup.label(), run.label())
                        && setup.traffic().equals(run.traffic())
                        && Objects.equals(setup.deviceWorkers(), run.workers())
                        && !run.port().equals("replay"));
    }

    /** The run that fills the line with the fewest workers, or else the fastest. */
    private static BenchRun lead(List<BenchRun> runs) {
        return runs.stream()
                .filter(BenchRun::fillsLine)
                .min(Comparator.comparingInt(BenchRun::workers))
                .orElseGet(() -> fastest(runs));
    }

    private static BenchRun fastest(List<BenchRun> runs) {
        return runs.stream().max(Comparator.comparingDouble(BenchRun::mpps)).orElseThrow();
    }

    private static String sentence(BenchRun lead, boolean lossless) {
        double share = lead.gbpsL1() / lead.yardstickGbps();
        String against = share >= 1 ? Text.rate(share) + " times" : Text.percent(Math.min(share, JUST_SHORT)) + " of";
        return "On " + lead.port() + ", " + Labels.join(lead.algorithm(), lead.label()) + " with "
                + Text.count(lead.workers(), "worker") + " filtered " + lead.traffic() + " traffic of "
                + lead.frameBytes() + "-byte frames at " + Text.rate(lead.mpps()) + " Mpps (" + Text.rate(lead.gbpsL1())
                + " Gbps)" + (lossless ? " in the RFC 2544 search: " : ": ") + against + " what a " + lead.yardstick()
                + " line carries. No verdict was wrong."
                + (lead.coresShared() ? " Its threads had to share cores." : "")
                + (lead.generatorLimited() ? " The generator was the limit." : "");
    }

    private static List<Fact> figures(BenchReport report) {
        List<Fact> figures = new ArrayList<>();
        for (List<BenchRun> runs : Labels.group(report.runs(), BenchRun::port).values()) {
            BenchRun best = Collections.max(runs, Comparator.comparingDouble(BenchRun::gbpsL1));
            String name = Labels.join(
                    "Best on " + best.port(),
                    Text.count(best.workers(), "worker"),
                    Labels.ifVaries(runs, BenchRun::algorithm).apply(best),
                    Labels.ifVaries(runs, BenchRun::traffic).apply(best),
                    best.label());
            figures.add(new Fact(name, Text.rate(best.gbpsL1()) + " Gbps"));
        }
        report.tables().stream().filter(table -> table.error() == null).limit(1).forEach(table -> {
            String name = "Table of " + Text.count(table.ruleCount(), "rule");
            figures.add(new Fact(name, Units.formatBytes(Objects.requireNonNullElse(table.tableBytes(), 0L))));
        });
        long frames = report.runs().stream().mapToLong(BenchRun::frames).sum();
        figures.add(new Fact(
                "Wrong verdicts in " + Text.brief((double) frames) + " frames", Text.count(report.wrongVerdicts())));
        return figures;
    }
}
