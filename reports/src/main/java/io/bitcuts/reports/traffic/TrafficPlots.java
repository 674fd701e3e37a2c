package io.bitcuts.reports.traffic;

import io.bitcuts.reports.page.Axis;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.LinePlot;
import io.bitcuts.reports.page.LinePlot.Point;
import io.bitcuts.reports.page.Page.Notes;
import io.bitcuts.reports.page.Page.Plots;
import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.text.Text;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots of the generator's results. A hollow point is one where the generator was the limit. */
final class TrafficPlots {
    private static final List<Integer> STANDARD_SIZES = List.of(64, 128, 256, 512, 1024, 1518);

    private final TrafficReport report;
    private final RunNames names;
    private final List<DeviceResult> outcomes;
    private final List<Line> lines;

    private record Line(String name, double gbps) {}

    TrafficPlots(TrafficReport report, RunNames names) {
        this.report = report;
        this.names = names;
        this.outcomes = report.outcomes();
        this.lines =
                outcomes.stream().map(each -> line(each.setup())).distinct().toList();
    }

    Plots plots() {
        return new Plots(List.of(againstCores(), againstSize(), lossCurves(), latencies()));
    }

    Notes notes() {
        Stream<Limit> ofTrials = report.rfc2544().stream()
                .flatMap(tests -> tests.sizes().stream())
                .flatMap(size -> size.lossCurve().stream())
                .map(SizeResult.Trial::limitedBy);
        boolean hollow = Stream.concat(outcomes.stream().map(DeviceResult::limitedBy), ofTrials)
                .anyMatch(Limit.GENERATOR::equals);
        return new Notes(
                hollow
                        ? List.of("A hollow point is one where the generator, not the device, was the limit.")
                        : List.of());
    }

    Plots lossAndLatency() {
        return new Plots(List.of(lossCurves(), latencies()));
    }

    private LinePlot againstCores() {
        List<DeviceResult> counted =
                outcomes.stream().filter(each -> workers(each) > 0).toList();
        Axis cores = Axis.linear("device's cores")
                .markedAt(counted.stream().map(TrafficPlots::workers).toList());
        LinePlot plot = new LinePlot("Throughput against cores", cores, Axis.linear("Gbps at layer 1"));
        lines.forEach(line -> plot.level(line.name(), line.gbps()));
        Labels.group(counted, each -> Labels.join(names.series(each.setup()), each.frames()))
                .forEach((name, rows) -> plot.series(name, best(rows, TrafficPlots::workers, DeviceResult::gbpsL1)));
        return plot;
    }

    private static int workers(DeviceResult outcome) {
        return Objects.requireNonNullElse(outcome.setup().deviceWorkers(), 0);
    }

    private LinePlot againstSize() {
        Axis sizes = Axis.logarithmic("frame size in bytes")
                .markedAt(STANDARD_SIZES)
                .writtenAs(bytes -> Long.toString(Math.round(bytes)));
        // With both axes logarithmic the theory is nearly straight, so no line between two points rises far above it.
        LinePlot plot = new LinePlot("Throughput against frame size", sizes, Axis.logarithmic("Mpps"));
        for (Line line : lines) {
            List<Point> theory = DoubleStream.concat(
                            DoubleStream.iterate(64, bytes -> bytes < 1518, bytes -> bytes * 1.1),
                            DoubleStream.of(1518))
                    .mapToObj(bytes -> new Point(bytes, LineRate.mpps(line.gbps(), bytes)))
                    .toList();
            plot.reference(line.name() + ", in theory", theory);
        }
        Labels.group(outcomes, each -> names.run(each.setup()))
                .forEach((name, rows) -> plot.series(
                        name.isEmpty() ? "measured" : name, best(rows, DeviceResult::frameBytes, DeviceResult::mpps)));
        return plot;
    }

    /** Where several loads fall on one x, the fastest stands for them. */
    private static List<Point> best(
            List<DeviceResult> rows, ToDoubleFunction<DeviceResult> x, ToDoubleFunction<DeviceResult> y) {
        return Labels.group(rows, each -> Math.round(x.applyAsDouble(each))).values().stream()
                .map(same -> same.stream().max(Comparator.comparingDouble(y)).orElseThrow())
                .map(each -> point(x.applyAsDouble(each), y.applyAsDouble(each), each.limitedBy()))
                .toList();
    }

    private static Point point(double x, double y, Limit limit) {
        return new Point(x, y, limit == Limit.GENERATOR);
    }

    /** Section 26.3 of RFC 2544 fixes both axes. */
    private LinePlot lossCurves() {
        LinePlot plot = new LinePlot(
                "Frame loss against load",
                Axis.percent("load sent, % of the line"),
                Axis.percent("% of permitted frames"));
        Labels.group(report.loads(), load -> name(DeviceResult.of(load)))
                .forEach((name, loads) ->
                        plot.series(name, loads.stream().map(TrafficPlots::loss).toList()));
        for (Rfc2544Result tests : report.rfc2544()) {
            for (SizeResult size : tests.sizes()) {
                List<Point> curve = size.lossCurve().stream()
                        .map(trial ->
                                point(100 * trial.mpps() / size.lineMpps(), trial.lossPercent(), trial.limitedBy()))
                        .toList();
                plot.series(name(DeviceResult.of(tests, size)), curve);
            }
        }
        return plot;
    }

    private static Point loss(LoadResult load) {
        return point(100 * load.gbpsL1() / load.setup().capacityGbps(), load.lossPercent(), load.limitedBy());
    }

    /** The x of a percentile is the number of frames of which one is slower, which spreads the tail. */
    private LinePlot latencies() {
        long samples = outcomes.stream()
                .mapToLong(each -> each.leadingLatency() == null
                        ? 1
                        : each.leadingLatency().samples())
                .max()
                .orElse(1);
        List<Double> decades = IntStream.rangeClosed(0, (int) Math.clamp(Math.log10((double) samples), 1, 7))
                .mapToObj(exponent -> Math.pow(10, exponent))
                .toList();
        Axis percentiles = Axis.logarithmic("percentile").markedAt(decades).writtenAs(TrafficPlots::percentile);
        LinePlot plot = new LinePlot(
                "Latency by percentile",
                percentiles,
                Axis.logarithmic("latency").writtenAs(Text::nanoseconds));
        Labels.group(outcomes, this::name).forEach((series, same) -> {
            for (DeviceResult each : same) {
                Latency latency = each.leadingLatency();
                if (latency != null) {
                    String load = same.size() > 1 ? Text.rate(each.mpps()) + " Mpps" : null;
                    plot.series(Labels.join(series, load), curve(latency));
                }
            }
        });
        return plot;
    }

    private static List<Point> curve(Latency latency) {
        return latency.percentiles().stream()
                .map(at -> new Point(
                        Math.min(100 / (100 - at.percentile()), (double) latency.samples()), (double) at.ns()))
                .toList();
    }

    private static String percentile(double oneIn) {
        BigDecimal hundred = BigDecimal.valueOf(100);
        return hundred.subtract(hundred.movePointLeft((int) Math.round(Math.log10(oneIn))))
                .stripTrailingZeros()
                .toPlainString();
    }

    private String name(DeviceResult outcome) {
        return Labels.join(names.run(outcome.setup()), outcome.frames());
    }

    private static Line line(Setup setup) {
        return new Line(
                Text.brief(setup.lineGbps()) + (setup.twoWay() ? " Gbps each way" : " Gbps line"),
                setup.capacityGbps());
    }
}
