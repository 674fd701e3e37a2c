package io.bitcuts.reports.compare;

import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Tone;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says who won a comparison. Only competitors that built the most files are ranked, so that means are comparable. */
final class CompareAnswer {
    private record Score(String competitor, double mean) {}

    private final CompareReport report;
    private final List<List<CompareResult>> ranked;

    CompareAnswer(CompareReport report) {
        this.report = report;
        List<CompareResult> built =
                report.results().stream().filter(row -> row.error() == null).toList();
        var groups = Labels.group(built, CompareResult::competitor).values();
        int most = groups.stream().mapToInt(List::size).max().orElse(0);
        this.ranked = groups.stream().filter(rows -> rows.size() == most).toList();
    }

    Answer answer() {
        if (report.wrongAnswers() > 0) {
            String who = report.allRows().stream()
                    .filter(row -> row.wrongAnswers() > 0)
                    .map(CompareResult::competitor)
                    .distinct()
                    .collect(Collectors.joining(" and "));
            String count = Text.count(report.wrongAnswers(), "answer");
            return new Answer(Tone.BAD, who + " differed from the linear scan in " + count + ".", List.of());
        }
        List<Score> speeds = rising(CompareResult::lookupMpps).reversed();
        return speeds.isEmpty()
                ? new Answer(Tone.BAD, "No algorithm could build a table.", List.of())
                : new Answer(Tone.PLAIN, sentence(speeds), figures(speeds.getFirst()));
    }

    private String sentence(List<Score> speeds) {
        Score best = speeds.getFirst();
        int files = ranked.getFirst().size();
        StringBuilder text = new StringBuilder(best.competitor())
                .append(speeds.size() > 1 ? " is fastest, at " : " looks up ")
                .append(Text.rate(best.mean()))
                .append(" Mpps on one core")
                .append(files > 1 ? " in geometric mean over " + files + " files" : "");
        if (speeds.size() > 1) {
            Score next = speeds.get(1);
            text.append(": " + Text.rate(best.mean() / next.mean()) + " times " + next.competitor());
        }
        return text.append(". No answer was wrong.").toString();
    }

    private List<Fact> figures(Score fastest) {
        List<Fact> figures = new ArrayList<>();
        figures.add(new Fact("Fastest: " + fastest.competitor(), Text.rate(fastest.mean()) + " Mpps"));
        addLeast(figures, "Smallest", row -> asDouble(row.tableBytes()), bytes -> Units.formatBytes(bytes.longValue()));
        addLeast(figures, "Fewest accesses", CompareResult::accessesAvg, mean -> Text.fixed(mean, 1));
        addLeast(figures, "Quickest build", CompareResult::buildSeconds, Text::seconds);
        return figures;
    }

    private static @Nullable Double asDouble(@Nullable Long value) {
        return value == null ? null : value.doubleValue();
    }

    private void addLeast(
            List<Fact> figures,
            String name,
            Function<CompareResult, @Nullable Double> measure,
            Function<Double, String> format) {
        rising(measure).stream()
                .findFirst()
                .ifPresent(
                        least -> figures.add(new Fact(name + ": " + least.competitor(), format.apply(least.mean()))));
    }

    private List<Score> rising(Function<CompareResult, @Nullable Double> measure) {
        return ranked.stream()
                .map(rows -> new Score(
                        rows.getFirst().competitor(),
                        Objects.requireNonNullElse(CompareReport.geometricMean(rows, measure), Double.NaN)))
                .filter(score -> !Double.isNaN(score.mean()))
                .sorted(Comparator.comparingDouble(Score::mean))
                .toList();
    }
}
