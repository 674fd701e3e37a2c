package io.bitcuts.reports.page;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A box plot's summary of shares from 0 to 1. Each whisker ends at the last value within 1.5 interquartile ranges of
 * the box.
 *
 * @param outliers the distinct values beyond the whiskers, to two decimals
 */
public record Quartiles(
        double min,
        double lowWhisker,
        double q1,
        double median,
        double q3,
        double highWhisker,
        double max,
        List<Double> outliers) {

    /** The summary, or null of no values. */
    public static @Nullable Quartiles of(double[] values) {
        if (values.length == 0) {
            return null;
        }
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double q1 = quantile(sorted, 0.25);
        double q3 = quantile(sorted, 0.75);
        double reach = 1.5 * (q3 - q1);
        double low = Arrays.stream(sorted).filter(v -> v >= q1 - reach).min().orElse(q1);
        double high = Arrays.stream(sorted).filter(v -> v <= q3 + reach).max().orElse(q3);
        List<Double> outliers = Arrays.stream(sorted)
                .filter(value -> value < low || value > high)
                .mapToObj(value -> Math.round(value * 100) / 100.0)
                .distinct()
                .toList();
        return new Quartiles(sorted[0], low, q1, quantile(sorted, 0.5), q3, high, sorted[sorted.length - 1], outliers);
    }

    /** The median of at least one value. */
    public static double median(List<Double> values) {
        return quantile(
                values.stream().mapToDouble(Double::doubleValue).sorted().toArray(), 0.5);
    }

    private static double quantile(double[] sorted, double share) {
        double position = share * (sorted.length - 1);
        double below = sorted[(int) position];
        return below + (sorted[(int) Math.ceil(position)] - below) * (position - Math.floor(position));
    }
}
