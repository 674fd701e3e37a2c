package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.Latency;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.HdrHistogram.Histogram;

/** A histogram of nanoseconds, with the exact extremes that its buckets would round. */
public final class Latencies {
    private static final long HIGHEST_NS = TimeUnit.DAYS.toNanos(1);
    private static final int DIGITS = 3;
    private static final double[] CURVE = {
        0, 10, 25, 50, 75, 90, 95, 97.5, 99, 99.5, 99.75, 99.9, 99.95, 99.975, 99.99, 99.995, 99.999, 99.9999, 100
    };

    private final Histogram histogram = new Histogram(HIGHEST_NS, DIGITS);
    private long minNs = Long.MAX_VALUE;
    private long maxNs;

    void record(long latencyNs, int frames) {
        long value = Math.clamp(latencyNs, 0, HIGHEST_NS);
        histogram.recordValueWithCount(value, frames);
        minNs = Math.min(minNs, value);
        maxNs = Math.max(maxNs, value);
    }

    public void add(Latencies other) {
        histogram.add(other.histogram);
        minNs = Math.min(minNs, other.minNs);
        maxNs = Math.max(maxNs, other.maxNs);
    }

    void reset() {
        histogram.reset();
        minNs = Long.MAX_VALUE;
        maxNs = 0;
    }

    long maxNs() {
        return maxNs;
    }

    Histogram histogram() {
        return histogram;
    }

    public Latency summary() {
        if (histogram.getTotalCount() == 0) {
            return Latency.NONE;
        }
        List<Latency.Point> curve = DoubleStream.of(CURVE)
                .mapToObj(percentile -> new Latency.Point(percentile, at(percentile)))
                .toList();
        double mean = Math.clamp(histogram.getMean(), (double) minNs, (double) maxNs);
        return new Latency(minNs, at(50), at(99), at(99.9), maxNs, mean, histogram.getTotalCount(), curve);
    }

    private long at(double percentile) {
        return Math.clamp(histogram.getValueAtPercentile(percentile), minNs, maxNs);
    }
}
