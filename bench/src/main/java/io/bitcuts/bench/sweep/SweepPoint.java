package io.bitcuts.bench.sweep;

import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.reports.bench.BenchRun;
import io.bitcuts.reports.page.Quartiles;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.util.Comparator;
import java.util.List;

/** One combination of link, algorithm, workers and traffic, with its trials so far. */
record SweepPoint(
        Testbed testbed,
        Algorithm algorithm,
        Runs runs,
        int workers,
        TrafficSource source,
        Traffic traffic,
        List<Measured> trials) {
    Placement placement() {
        return testbed.place(workers);
    }

    void measure() {
        trials.add(runs.measure(placement(), source, traffic));
    }

    /** The trial with the median rate, or of two the slower. */
    Measured middle() {
        return trials.stream()
                .sorted(Comparator.comparingDouble(Measured::mpps))
                .toList()
                .get((trials.size() - 1) / 2);
    }

    BenchRun result(String rulesName, boolean emulated) {
        List<Double> rates = trials.stream().map(Measured::mpps).toList();
        double mpps = Quartiles.median(rates);
        Measured middle = middle();
        return new BenchRun(
                null,
                rulesName,
                testbed.port(),
                algorithm.toString(),
                traffic.name(),
                workers,
                (int) Math.round(middle.frameBytes()),
                mpps,
                LineRate.gbpsL1(mpps, middle.frameBytes()),
                LineRate.gbpsL2(mpps, middle.frameBytes()),
                trials.stream().mapToLong(Measured::wrongVerdicts).sum(),
                placement().shared(),
                middle.generatorLimited(),
                trials.stream().mapToLong(Measured::frames).sum(),
                trials.stream().mapToLong(Measured::lost).sum(),
                traffic.size(),
                middle.link(),
                rates,
                testbed instanceof CabledTestbed ? middle.lineGbps() : null,
                emulated);
    }

    @Override
    public String toString() {
        return testbed.port() + ": " + algorithm + ", " + Text.count(workers, "worker") + ", " + traffic.name()
                + " traffic";
    }
}
