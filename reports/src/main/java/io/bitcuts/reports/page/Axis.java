package io.bitcuts.reports.page;

import io.bitcuts.text.Text;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * What one direction of a plot measures.
 *
 * @param marks the values to label; when empty, round ones are chosen
 */
public record Axis(String name, boolean logarithmic, List<Double> marks, DoubleFunction<String> format) {
    /** Starts at zero, so that lengths can be compared. */
    public static Axis linear(String name) {
        return new Axis(name, false, List.of(), Text::brief);
    }

    /** Runs from 0 to 100, whatever the values. */
    public static Axis percent(String name) {
        return linear(name).markedAt(List.of(0, 20, 40, 60, 80, 100));
    }

    public static Axis logarithmic(String name) {
        return new Axis(name, true, List.of(), Text::brief);
    }

    public Axis markedAt(List<? extends Number> values) {
        List<Double> sorted =
                values.stream().map(Number::doubleValue).distinct().sorted().toList();
        return new Axis(name, logarithmic, sorted, format);
    }

    public Axis writtenAs(DoubleFunction<String> newFormat) {
        return new Axis(name, logarithmic, marks, newFormat);
    }

    boolean canShow(double value) {
        return Double.isFinite(value) && (logarithmic ? value > 0 : value >= 0);
    }
}
