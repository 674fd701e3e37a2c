package io.bitcuts.reports.traffic;

import static io.bitcuts.reports.page.Grid.number;
import static io.bitcuts.reports.page.Grid.text;

import io.bitcuts.reports.page.Baseline;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.reports.page.Grid.Column;
import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.DirectionCounts;
import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.SizeResult.BackToBack;
import io.bitcuts.reports.result.SizeResult.LatencyAtLoad;
import io.bitcuts.reports.result.SizeResult.Trial;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of the generator's results. */
record TrafficTables(TrafficReport report, RunNames names) {
    /** A value, with the run and frame size that it belongs to. */
    private record Row<T>(Setup setup, String size, T value) {}

    private record Timed(String from, LatencyAtLoad at, Latency latency) {}

    private record Wrong(String what, WrongVerdicts finding) {}

    Grid throughput() {
        List<DeviceResult> rows = report.outcomes();
        Baseline<DeviceResult> first = new Baseline<>(
                rows,
                each -> each.setup().label(),
                each -> Arrays.asList(
                        each.test(),
                        each.size(),
                        each.setup().traffic(),
                        each.setup().deviceWorkers()),
                DeviceResult::mpps);
        return Grid.of(
                rows,
                List.of(
                        text("run", each -> names.series(each.setup())),
                        number("cores", each -> Text.count(each.setup().deviceWorkers())),
                        number("size", DeviceResult::size),
                        number("Mpps", each -> Text.rate(each.mpps())),
                        number("vs first", first::ratio),
                        number("Gbps L1", each -> Text.rate(each.gbpsL1())),
                        number("Gbps L2", each -> Text.rate(each.gbpsL2())),
                        number("of line", each -> percent(each.linePercent())),
                        number("loss", each -> each.expected() == 0 ? "-" : percent(each.lossPercent())),
                        text("limited by", each -> limit(each.limitedBy())),
                        text("note", each -> each.conclusive() ? "" : "stopped early")));
    }

    Grid accounts() {
        return this.<LoadResult>grid(
                loadRows(List::of),
                List.of(
                        number("sent", load -> Text.count(load.sent())),
                        number("expected", load -> Text.count(load.expected())),
                        number("received", load -> Text.count(load.received())),
                        number("lost", load -> Text.count(load.lost())),
                        number("leaked", load -> Text.count(load.leaked())),
                        number("duplicated", load -> Text.count(load.duplicated())),
                        number("reordered", load -> Text.count(load.reordered())),
                        number("unsent", load -> load.unsent() == 0 ? "" : Text.count(load.unsent())),
                        number(
                                "unknowable",
                                load -> load.unknowable() == null
                                                || load.unknowable().sent() == 0
                                        ? ""
                                        : Text.count(load.unknowable().sent())),
                        number("foreign", load -> load.foreign() == 0 ? "" : Text.count(load.foreign()))));
    }

    Grid volumes() {
        return this.<LoadResult>grid(
                loadRows(List::of),
                List.of(
                        number("Mpps asked", load -> Text.rate(load.askedMpps())),
                        number("Mpps sent", load -> Text.rate(load.mpps())),
                        number("Mpps returned", load -> Text.rate(load.returnedMpps())),
                        number("bytes sent", load -> Text.count(load.sentBytes())),
                        number("bytes received", load -> Text.count(load.receivedBytes()))));
    }

    /** The rows from when the port took a frame come first, since those are the device's. */
    Grid latency() {
        List<Row<LatencyAtLoad>> loads = new ArrayList<>(loadRows(load ->
                List.of(new LatencyAtLoad(0, load.mpps(), load.lossPercent(), load.latencyNs(), load.transitNs()))));
        loads.addAll(sizeRows(SizeResult::latency));
        List<Row<Timed>> rows = Stream.concat(
                        timed(loads, "port took it", LatencyAtLoad::transitNs),
                        timed(loads, "it was due", LatencyAtLoad::latencyNs))
                .toList();
        return grid(
                rows,
                List.of(
                        text("from when", Timed::from),
                        number(
                                "of throughput",
                                each -> each.at().throughputPercent() == 0
                                        ? ""
                                        : each.at().throughputPercent() + "%"),
                        number("at Mpps", each -> Text.rate(each.at().mpps())),
                        time("average latency", Latency::mean),
                        time("min", Latency::min),
                        time("p50", Latency::p50),
                        time("p99", Latency::p99),
                        time("p99.9", Latency::p999),
                        time("max", Latency::max)));
    }

    private static Stream<Row<Timed>> timed(
            List<Row<LatencyAtLoad>> loads, String from, Function<LatencyAtLoad, @Nullable Latency> which) {
        return loads.stream()
                .flatMap(row -> Stream.ofNullable(which.apply(row.value()))
                        .filter(latency -> latency.samples() > 0)
                        .map(latency -> new Row<>(row.setup(), row.size(), new Timed(from, row.value(), latency))));
    }

    private static Column<Timed> time(String heading, Function<Latency, Number> part) {
        return number(heading, each -> Text.nanoseconds(part.apply(each.latency())));
    }

    Grid connections() {
        return this.<ConnectionsResult>grid(
                loadRows(load -> Stream.ofNullable(load.connections()).toList()),
                List.of(
                        number("connections", each -> Text.count(each.asked())),
                        number("opened", each -> Text.count(each.opened())),
                        number("from inside", each -> Text.count(each.fromInside())),
                        number("failed", each -> Text.count(each.failed())),
                        number("unknowable", each -> Text.count(each.unknowable())),
                        number("segments resent", each -> Text.count(each.retransmitted())),
                        number("new a second", each -> Text.count(each.perSecond()))));
    }

    Grid directions() {
        return this.<DirectionCounts>grid(
                loadRows(load -> Objects.requireNonNullElse(load.directions(), List.of())),
                List.of(
                        text("direction", DirectionCounts::direction),
                        number("sent", each -> Text.count(each.sent())),
                        number("expected", each -> Text.count(each.expected())),
                        number("lost", each -> Text.count(each.lost())),
                        number("leaked", each -> Text.count(each.leaked()))));
    }

    Grid backToBack() {
        return this.<BackToBack>grid(
                sizeRows(size -> Stream.ofNullable(size.backToBack()).toList()),
                List.of(
                        number("back-to-back frames", burst -> Text.fixed(burst.frames(), 0)),
                        number(
                                "standard deviation",
                                burst -> burst.repeats() > 1 ? Text.fixed(burst.standardDeviation(), 1) : ""),
                        number("repeats", burst -> Text.count(burst.repeats())),
                        text("limited by", burst -> limit(burst.limitedBy()))));
    }

    Grid trials(Function<SizeResult, List<Trial>> which) {
        return grid(
                sizeRows(which),
                List.of(
                        number("asked, of line", trial -> percent(trial.linePercent())),
                        number("Mpps sent", trial -> Text.rate(trial.mpps())),
                        number("expected", trial -> Text.count(trial.expected())),
                        number("lost", trial -> Text.count(trial.lost())),
                        number("loss", trial -> percent(trial.lossPercent())),
                        text("result", trial -> trial.passed() ? "passed" : "failed"),
                        text("limited by", trial -> limit(trial.limitedBy()))));
    }

    Grid wrongVerdicts() {
        List<Row<Wrong>> rows = new ArrayList<>(loadRows(load -> wrong(load.leaks(), load.wrongDenials())));
        for (Rfc2544Result tests : report.rfc2544()) {
            wrong(tests.leaks(), tests.wrongDenials()).forEach(each -> rows.add(new Row<>(tests.setup(), "", each)));
        }
        return grid(
                rows,
                List.of(
                        text("verdict", Wrong::what),
                        number("frames", each -> Text.count(each.finding().frames())),
                        text("example header", each -> each.finding().header()),
                        text("rule", each -> rule(each.finding()))));
    }

    private static List<Wrong> wrong(List<WrongVerdicts> leaks, List<WrongVerdicts> denials) {
        return Stream.concat(
                        leaks.stream().map(finding -> new Wrong("leaked", finding)),
                        denials.stream().map(finding -> new Wrong("wrongly denied", finding)))
                .toList();
    }

    private static String rule(WrongVerdicts finding) {
        return finding.rule() == 0
                ? "no rule: " + finding.action() + " by default" + finding.inReverse()
                : "rule " + finding.rule() + finding.inReverse() + " (line " + finding.line() + "): "
                        + finding.text().replace('\t', ' ');
    }

    private <T> List<Row<T>> loadRows(Function<LoadResult, List<T>> values) {
        return report.loads().stream()
                .flatMap(load -> values.apply(load).stream().map(value -> new Row<>(load.setup(), load.size(), value)))
                .toList();
    }

    private <T> List<Row<T>> sizeRows(Function<SizeResult, List<T>> values) {
        List<Row<T>> rows = new ArrayList<>();
        for (Rfc2544Result tests : report.rfc2544()) {
            for (SizeResult size : tests.sizes()) {
                values.apply(size).forEach(value -> rows.add(new Row<>(tests.setup(), size.size(), value)));
            }
        }
        return rows;
    }

    /** Puts the run and the frame size before the columns, where the report has more than one. */
    private <T> Grid grid(List<Row<T>> rows, List<Column<T>> columns) {
        boolean sizes =
                report.outcomes().stream().map(DeviceResult::size).distinct().count() > 1;
        List<Column<Row<T>>> all = new ArrayList<>();
        all.add(text("run", row -> names.run(row.setup())));
        all.add(number("size", row -> sizes ? row.size() : ""));
        columns.forEach(column ->
                all.add(new Column<>(column.heading(), row -> column.cell().apply(row.value()))));
        return Grid.of(rows, all);
    }

    private static String percent(double percent) {
        return Text.percent(percent / 100);
    }

    private static String limit(Limit limit) {
        return limit == Limit.NONE ? "" : limit.toString();
    }
}
