package io.bitcuts.reports;

import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.bench.BenchRun;
import io.bitcuts.reports.bench.BenchTable;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.compare.CompareResult;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Quartiles;
import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.Unknowable;
import io.bitcuts.reports.result.WrongVerdicts;
import java.util.List;
import java.util.Map;

/** Made-up results with round figures. */
public final class Samples {
    public static final Host HOST =
            new Host(null, "2026-01-01T00:00:00Z", "Test CPU", 8, "Test VM", "Linux", null, null, null, false);
    private static final Latency LATENCY = new Latency(
            1_000,
            2_000,
            9_000,
            12_000,
            50_000,
            2_500,
            10_000,
            List.of(new Latency.Point(0, 1_000), new Latency.Point(99, 9_000), new Latency.Point(100, 50_000)));

    private static final Latency TRANSIT = new Latency(
            900,
            1_500,
            4_000,
            5_000,
            6_000,
            1_700,
            10_000,
            List.of(new Latency.Point(0, 900), new Latency.Point(100, 6_000)));

    private Samples() {}

    public static BenchRun run(String rules, String traffic, int workers, long wrong, Double... roundsMpps) {
        double mpps = Quartiles.median(List.of(roundsMpps));
        return new BenchRun(
                null,
                rules,
                "ring",
                "bitcuts",
                traffic,
                workers,
                64,
                mpps,
                LineRate.gbpsL1(mpps, 64),
                LineRate.gbpsL2(mpps, 64),
                wrong,
                false,
                false,
                1_000_000,
                0,
                100,
                "memory",
                List.of(roundsMpps),
                null,
                false);
    }

    public static BenchReport bench(BenchRun... runs) {
        return new BenchReport(List.of(HOST), List.of(), List.of(runs), List.of(), List.of());
    }

    public static BenchReport bench(String rules, int workers, double mpps, long wrong) {
        BenchRun run = run(rules, "bad-case", workers, wrong, mpps);
        BenchTable table =
                new BenchTable(null, rules, 10, "bitcuts", 4_000L, mpps / 100, 5L, 1L, Map.of("depth", 2), null);
        return new BenchReport(List.of(HOST), List.of(table), List.of(run), List.of(), List.of());
    }

    public static CompareResult result(String rules, String algorithm, double mpps, Double peerRatio) {
        return new CompareResult(
                null,
                rules,
                algorithm,
                8,
                4.0,
                mpps,
                peerRatio,
                mpps / 2,
                1_000L,
                0.5,
                3.0,
                7,
                4.0,
                2.0,
                false,
                0,
                Quartiles.of(new double[] {0.1, 0.2, 0.3}),
                Map.of("kernel", rules),
                null);
    }

    public static CompareReport compare(CompareResult... results) {
        return new CompareReport(List.of(HOST), List.of(), List.of(results), List.of(results[0]));
    }

    private static Setup setup(String rules, Integer workers) {
        return new Setup(
                rules,
                10,
                "bitcuts",
                "bad-case",
                100,
                Map.of("IPv4 UDP", 100L),
                5,
                1,
                "dpdk",
                List.of(rules),
                List.of(1),
                1,
                10,
                workers,
                null,
                false);
    }

    /** A load of 64-byte frames, of which 1,000 should come back. */
    public static LoadResult load(
            String rules, Integer workers, Double askedMpps, double mpps, long lost, long leaked, Limit limit) {
        List<WrongVerdicts> leaks = leaked == 0
                ? List.of()
                : List.of(new WrongVerdicts(3, 4, rules, "deny", "udp a > b", leaked, "forward"));
        return new LoadResult(
                2_000,
                1_000 - lost + leaked,
                1_000,
                lost,
                leaked,
                0,
                0,
                0,
                0,
                0,
                128_000,
                64_000,
                mpps,
                LineRate.gbpsL1(mpps, 64),
                LineRate.gbpsL2(mpps, 64),
                mpps * (1_000 - lost) / 1_000,
                mpps / 2,
                askedMpps,
                1,
                "64",
                64,
                limit,
                LATENCY,
                leaks,
                List.of(),
                Map.of(),
                List.of(rules),
                false,
                setup(rules, workers),
                TRANSIT,
                new Unknowable(0, 0),
                null,
                null);
    }

    /** A device that handles 5 Mpps. */
    public static Rfc2544Result rfc2544(String rules) {
        return new Rfc2544Result(
                1,
                1,
                1,
                0,
                0,
                5,
                3.36,
                2.56,
                LATENCY,
                List.of(size(64), size(512)),
                0,
                1,
                List.of(),
                List.of(),
                List.of("Trials are short."),
                List.of(),
                false,
                setup(rules, 2),
                TRANSIT);
    }

    private static SizeResult size(int bytes) {
        double line = LineRate.mpps(10, bytes);
        double mpps = Math.min(5, line);
        SizeResult.Trial passed =
                new SizeResult.Trial(100 * mpps / line, mpps, mpps, 10, 10, 0, 0, 0, Limit.NONE, true);
        List<SizeResult.Trial> trials = mpps == line
                ? List.of(passed)
                : List.of(new SizeResult.Trial(100, line, line, 10, 10, 6, 0, 60, Limit.DEVICE, false), passed);
        return new SizeResult(
                Integer.toString(bytes),
                bytes,
                line,
                new SizeResult.Throughput(
                        mpps, 0, 0, 100 * mpps / line, trials.getFirst().limitedBy(), true),
                trials,
                trials,
                List.of(new SizeResult.LatencyAtLoad(100, mpps, 0, LATENCY, TRANSIT)),
                new SizeResult.BackToBack(512, 0, 3, Limit.DEVICE));
    }
}
