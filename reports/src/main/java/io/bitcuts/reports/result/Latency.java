package io.bitcuts.reports.result;

import java.util.List;

/**
 * Nanoseconds until frames were back, stamped in software. The least and the greatest are
 * exact, and percentiles have three significant digits. All are 0 without samples.
 *
 * @param percentiles a rising curve for plots, from 0 to 100
 */
public record Latency(
        long min, long p50, long p99, long p999, long max, double mean, long samples, List<Point> percentiles) {
    public static final Latency NONE = new Latency(0, 0, 0, 0, 0, 0, 0, List.of());

    /** The latency that a percentage of the frames did not exceed. */
    public record Point(double percentile, long ns) {}
}
