package io.bitcuts.reports.bench;

import static io.bitcuts.reports.page.Grid.number;
import static io.bitcuts.reports.page.Grid.text;

import io.bitcuts.reports.page.Axis;
import io.bitcuts.reports.page.Baseline;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.LinePlot;
import io.bitcuts.reports.page.LinePlot.Point;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Facts;
import io.bitcuts.reports.page.Page.Notes;
import io.bitcuts.reports.page.Page.Plots;
import io.bitcuts.reports.page.Page.Section;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays out a sweep. */
final class BenchPage {
    private static final Notes METHOD = new Notes(List.of(
            "A rate counts every frame that the workers parsed, classified and acted on, whether permitted or denied."
                    + " Frame sizes include the FCS, and layer 1 adds 20 bytes of preamble and gap: 10 GbE carries"
                    + " 14.88 Mpps of 64-byte frames.",
            "Bad-case traffic has a header for each leaf of the algorithm's own table, shuffled, so that no two"
                    + " neighbours are of one flow. Random headers seldom reach the deep leaves. There are more of"
                    + " them, though, and frames that outgrow the CPU's cache can make random traffic the slower.",
            "The right verdict of each frame comes from a linear scan of the rules."));

    private final BenchReport report;
    private final List<BenchRun> runs;
    private final Function<BenchRun, @Nullable String> rules;
    private final Function<BenchRun, @Nullable String> algorithm;
    private final Function<BenchRun, @Nullable String> size;

    BenchPage(BenchReport report) {
        this.report = report;
        this.runs = report.runs();
        this.rules = Labels.ifVaries(runs, BenchRun::rules);
        this.algorithm = Labels.ifVaries(runs, BenchRun::algorithm);
        this.size = Labels.ifVaries(runs, run -> run.frameBytes() + " B");
    }

    Page page() {
        boolean cabled = report.hosts().stream().anyMatch(host -> host.role() != null);
        Facts hosts = Host.facts(report.hosts());
        Facts none = new Facts(List.of());
        List<Section> sections = new ArrayList<>(List.of(
                Section.htmlOnly("Throughput against workers", plots(), plotNotes()),
                Section.everywhere("Hosts", cabled ? hosts : none),
                Section.everywhere("The table", tables()),
                Section.everywhere("Runs", runs(), links(), notes())));
        if (!report.searches().isEmpty()) {
            sections.addAll(new TrafficReport(report.hosts(), List.of(), report.searches()).searchSections());
        }
        sections.add(Section.htmlOnly("How this was measured", cabled ? none : hosts, details(), METHOD));
        String names = report.tables().stream()
                .map(BenchTable::rules)
                .distinct()
                .limit(4)
                .collect(Collectors.joining(", "));
        return new Page(
                "Throughput under " + names + (report.emulated() ? " (emulated)" : ""),
                BenchAnswer.of(report),
                sections);
    }

    /** What tells the curves of one kind of traffic apart. */
    private String competitor(BenchRun run) {
        return Labels.join(algorithm.apply(run), rules.apply(run), size.apply(run), run.label());
    }

    /** A plot for each link. Several algorithms get one for each traffic too, which is the BitCuts paper's Figure 17. */
    private Plots plots() {
        boolean several = runs.stream().map(this::competitor).distinct().count() > 1;
        Function<BenchRun, String> curve = several ? this::competitor : BenchRun::traffic;
        List<String> curves = runs.stream().map(curve).distinct().toList();
        List<LinePlot> plots = new ArrayList<>();
        Labels.group(runs, run -> run.port() + (several ? ", " + run.traffic() + " traffic" : ""))
                .forEach((title, shown) -> {
                    Axis workers = Axis.linear("workers")
                            .markedAt(shown.stream().map(BenchRun::workers).toList());
                    LinePlot plot = new LinePlot(
                            title + " (" + shown.getFirst().link() + ")", workers, Axis.linear("Gbps at layer 1"));
                    Labels.group(shown, curve)
                            .forEach((name, points) -> plot.series(name, curves.indexOf(name), points(points)));
                    plots.add(plot.level(
                            shown.getFirst().yardstick(), shown.getFirst().yardstickGbps()));
                });
        return new Plots(plots);
    }

    private static List<Point> points(List<BenchRun> curve) {
        return curve.stream()
                .map(run -> new Point(
                        run.workers(),
                        run.gbpsL1(),
                        run.coresShared(),
                        gbps(run, run.mppsMin()),
                        gbps(run, run.mppsMax())))
                .toList();
    }

    private static double gbps(BenchRun run, double mpps) {
        return run.mpps() == 0 ? LineRate.gbpsL1(mpps, run.frameBytes()) : run.gbpsL1() * mpps / run.mpps();
    }

    private Notes plotNotes() {
        List<String> notes = new ArrayList<>();
        if (runs.stream().anyMatch(BenchRun::hasRange)) {
            notes.add("A point is the median of its rounds, and its bar runs from the slowest to the fastest.");
        }
        if (runs.stream().anyMatch(BenchRun::coresShared)) {
            notes.add("A hollow point is a run whose threads had to share cores.");
        }
        return new Notes(notes);
    }

    private Grid runs() {
        Baseline<BenchRun> first = new Baseline<>(
                runs,
                BenchRun::label,
                run -> List.of(
                        run.rules(), run.port(), run.algorithm(), run.traffic(), run.workers(), run.frameBytes()),
                BenchRun::mpps);
        List<String> lines = runs.stream().map(BenchRun::yardstick).distinct().toList();
        return Grid.of(
                runs,
                List.of(
                        text("link", BenchRun::port),
                        text("rules", rules),
                        text("algorithm", algorithm),
                        text("traffic", BenchRun::traffic),
                        text("result", BenchRun::label),
                        number("size", size),
                        number("workers", run -> Text.count(run.workers())),
                        number("Mpps", run -> Text.rate(run.mpps())),
                        number(
                                "range",
                                run -> run.hasRange() ? Text.rate(run.mppsMin()) + "-" + Text.rate(run.mppsMax()) : ""),
                        number("vs first", first::ratio),
                        number("Gbps L1", run -> Text.rate(run.gbpsL1())),
                        number("Gbps L2", run -> Text.rate(run.gbpsL2())),
                        number(
                                lines.size() == 1 ? "of " + lines.getFirst() : "of line",
                                run -> Text.percent(run.gbpsL1() / run.yardstickGbps())),
                        number("wrong", run -> Text.count(run.wrongVerdicts())),
                        text("note", BenchPage::note)));
    }

    private static String note(BenchRun run) {
        return Labels.join(
                run.unsteady() ? "unsteady" : null,
                run.coresShared() ? "cores shared" : null,
                run.generatorLimited() ? "generator-bound" : null,
                run.lost() > 0 ? "overloaded" : null);
    }

    private Grid tables() {
        List<BenchTable> tables = report.tables();
        return Grid.of(
                tables,
                List.of(
                        text("algorithm", BenchTable::algorithm),
                        text("file", Labels.ifVaries(tables, BenchTable::rules)),
                        text("result", BenchTable::label),
                        number("rules", table -> Text.count(table.ruleCount())),
                        number(
                                "memory",
                                table -> table.tableBytes() == null ? null : Units.formatBytes(table.tableBytes())),
                        number("depth", table -> detail(table, "depth")),
                        number("leaves", table -> Text.count(table.leaves())),
                        number("unreachable", table -> Text.count(table.unreachableLeaves())),
                        number("build", table -> Text.seconds(table.buildSeconds())),
                        text("kernel", table -> detail(table, "kernel")),
                        text("not built", BenchTable::error)));
    }

    private static String detail(BenchTable table, String key) {
        return Objects.toString(table.details().get(key), "");
    }

    private Facts links() {
        return new Facts(runs.stream()
                .map(run -> new Fact(run.port(), run.link()))
                .distinct()
                .toList());
    }

    private Notes notes() {
        List<String> notes = new ArrayList<>(report.notes());
        notes.addAll(Steadiness.doubts(runs));
        if (runs.stream().anyMatch(run -> run.lost() > 0)) {
            notes.add("An overloaded run was offered more than it could take. Its rate counts only what it handled.");
        }
        if (!runs.isEmpty() && runs.stream().allMatch(run -> run.lineGbps() == null)) {
            notes.add("These links are inside one host, so no figure here is the rate of a wire.");
        }
        return new Notes(notes);
    }

    private Facts details() {
        return new Facts(report.tables().stream()
                .filter(table -> !table.details().isEmpty())
                .map(table -> new Fact(Labels.join(table.algorithm(), table.label()), Labels.describe(table.details())))
                .toList());
    }
}
