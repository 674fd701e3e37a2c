package io.bitcuts.reports.compare;

import io.bitcuts.reports.page.Axis;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.LinePlot;
import io.bitcuts.reports.page.LinePlot.Point;
import io.bitcuts.reports.page.Page.Plots;
import io.bitcuts.reports.page.Plot;
import io.bitcuts.reports.page.RowPlot;
import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The plots of a comparison. A competitor keeps its colour through all of them. */
final class ComparePlots {
    private final CompareReport report;
    private final List<String> competitors;

    ComparePlots(CompareReport report) {
        this.report = report;
        this.competitors = report.results().stream()
                .map(CompareResult::competitor)
                .distinct()
                .toList();
    }

    /** The plots of one rule file. */
    Plots of(List<CompareResult> rows) {
        boolean badCase = rows.stream().anyMatch(row -> row.badCaseMpps() != null);
        RowPlot rate = new RowPlot(
                badCase ? "Lookup rate: common trace (solid) and own bad case (pale)" : "Lookup rate",
                Axis.linear("Mpps on one core, from memory"));
        RowPlot accesses = new RowPlot(
                "Memory accesses: average (solid) and worst (pale)", Axis.logarithmic("accesses per lookup"));
        RowPlot memory = new RowPlot("Memory", Axis.logarithmic("bytes"));
        RowPlot build = new RowPlot("Build time", Axis.logarithmic("time").writtenAs(Text::seconds));
        RowPlot updates = new RowPlot("Updates (* by rebuilding)", Axis.logarithmic("updates per second"));
        RowPlot spread = new RowPlot("Spread-out of the rules", Axis.linear("fullest child's share of a node's rules"));
        for (CompareResult row : rows) {
            String name = row.competitor();
            int look = competitors.indexOf(name);
            rate.bars(name, look, row.lookupMpps(), row.badCaseMpps());
            accesses.bars(name, look, row.accessesAvg(), row.accessesMax());
            memory.bar(name, look, row.tableBytes());
            build.bar(name, look, row.buildSeconds());
            updates.bar(row.updatesInPlace() ? name : name + "*", look, row.updatesPerSecond());
            spread.box(name, look, row.spreadOut());
        }
        return new Plots(List.of(rate, accesses, memory, build, updates, spread));
    }

    Plots sweep() {
        List<Plot> plots = new ArrayList<>();
        Labels.group(report.sweep(), row -> row.competitor() + " on " + row.rules())
                .forEach((name, rows) -> {
                    plots.add(sweep("Average accesses: " + name, "accesses", rows, CompareResult::accessesAvg));
                    plots.add(sweep("Worst accesses: " + name, "accesses", rows, CompareResult::accessesMax));
                    plots.add(sweep("Memory: " + name, "bytes", rows, CompareResult::tableBytes));
                    plots.add(sweep("Lookup rate: " + name, "Mpps", rows, CompareResult::lookupMpps));
                });
        return new Plots(plots);
    }

    private static Plot sweep(
            String title, String unit, List<CompareResult> rows, Function<CompareResult, @Nullable Number> measure) {
        List<Double> factors = rows.stream().map(ComparePlots::spfac).toList();
        LinePlot plot = new LinePlot(title, Axis.logarithmic("spfac").markedAt(factors), Axis.linear(unit));
        Map<String, List<CompareResult>> byBinth = Labels.group(rows, row -> "BINTH " + row.binth());
        int look = 0;
        for (var series : byBinth.entrySet()) {
            List<Point> points = series.getValue().stream()
                    .map(row -> new Point(
                            spfac(row),
                            Objects.requireNonNullElse(measure.apply(row), Double.NaN)
                                    .doubleValue()))
                    .toList();
            plot.series(series.getKey(), look++, points);
        }
        return plot;
    }

    private static double spfac(CompareResult row) {
        return Objects.requireNonNullElse(row.spfac(), 1.0);
    }
}
