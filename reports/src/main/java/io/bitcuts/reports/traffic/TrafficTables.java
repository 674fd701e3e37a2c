package io.bitcuts.reports.traffic;

import static io.bitcuts.reports.page.Grid.number;
import static io.bitcuts.reports.page.Grid.text;

import io.bitcuts.reports.page.Baseline;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.reports.page.Grid.Column;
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
import java.util.function.Function;
import java.util.stream.Stream;

/** The tables of the generator's results. */
record TrafficTables(TrafficReport report, RunNames names) {
    /** A value, with the run and frame size that it belongs to. */
    private record Row<T>(Setup setup, String size, T value) {}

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

    Grid latency() {
        List<Row<LatencyAtLoad>> rows = new ArrayList<>(
                loadRows(load -> List.of(new LatencyAtLoad(0, load.mpps(), load.lossPercent(), load.latencyNs()))));
        rows.addAll(sizeRows(SizeResult::latency));
        rows.removeIf(row -> row.value().latencyNs().samples() == 0);
        return grid(
                rows,
                List.of(
                        number("of throughput", at -> at.throughputPercent() == 0 ? "" : at.throughputPercent() + "%"),
                        number("at Mpps", at -> Text.rate(at.mpps())),
                        time("latency min", Latency::min),
                        time("p50", Latency::p50),
                        time("p99", Latency::p99),
                        time("p99.9", Latency::p999),
                        time("max", Latency::max)));
    }

    private static Column<LatencyAtLoad> time(String heading, Function<Latency, Long> part) {
        return number(heading, at -> Text.nanoseconds(part.apply(at.latencyNs())));
    }

    Grid backToBack() {
        return this.<BackToBack>grid(
                sizeRows(size -> Stream.ofNullable(size.backToBack()).toList()),
                List.of(
                        number("back-to-back frames", burst -> Text.fixed(burst.frames(), 0)),
                        number("standard deviation", burst -> Text.fixed(burst.standardDeviation(), 1)),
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
                ? "no rule: " + finding.action() + " by default"
                : "rule " + finding.rule() + " (line " + finding.line() + "): "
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
