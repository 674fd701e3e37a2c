package io.bitcuts.reports.page;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An axis fitted to its values and laid between two coordinates. */
public final class Scale {
    private static final int WANTED_STEPS = 5;
    /** A logarithmic axis of less than this ratio is also marked at 2 and 5. */
    private static final double NARROW_RANGE = 30;

    private static final double MARGIN_SHARE = 0.06;

    private final Axis axis;
    private final double from;
    private final double to;
    private final List<Double> ticks;
    private final double low;
    private final double high;

    public Scale(Axis axis, DoubleStream values, double from, double to) {
        this.axis = axis;
        this.from = from;
        this.to = to;
        DoubleStream marks = axis.marks().stream().mapToDouble(Double::doubleValue);
        DoubleSummaryStatistics range =
                DoubleStream.concat(values, marks).filter(axis::canShow).summaryStatistics();
        double least = range.getCount() == 0 ? 1 : range.getMin();
        double most = range.getCount() == 0 ? 1 : range.getMax();
        if (axis.marks().isEmpty()) {
            ticks = axis.logarithmic() ? decades(least, most) : roundSteps(most);
            low = warp(ticks.getFirst());
            high = warp(ticks.getLast());
        } else {
            ticks = axis.marks().stream().filter(axis::canShow).toList();
            double margin = most > least ? MARGIN_SHARE * (warp(most) - warp(least)) : 1;
            boolean fromZero = least == 0 && most > 0;
            low = fromZero ? 0 : warp(least) - margin;
            high = fromZero ? most : warp(most) + margin;
        }
    }

    private static List<Double> roundSteps(double most) {
        double rough = (most > 0 ? most : 1) / WANTED_STEPS;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power
                * DoubleStream.of(1, 2, 2.5, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
        int steps = most > 0 ? Math.clamp((long) Math.ceil(most / step), 1, 2 * WANTED_STEPS) : WANTED_STEPS;
        return IntStream.rangeClosed(0, steps).mapToObj(index -> index * step).toList();
    }

    /** The first mark lies below the least value, so that even its bar has a length. */
    private static List<Double> decades(double least, double most) {
        int first = (int) Math.ceil(Math.log10(least)) - 1;
        int last = (int) Math.ceil(Math.log10(most));
        if (most < least * NARROW_RANGE) {
            List<Double> steps = IntStream.rangeClosed(first - 1, last + 1)
                    .boxed()
                    .flatMap(exponent -> Stream.of(1, 2, 5).map(factor -> factor * Math.pow(10, exponent)))
                    .toList();
            int below = (int) steps.stream().filter(step -> step < least).count();
            int within = (int) steps.stream().filter(step -> step < most).count();
            return steps.subList(Math.max(0, below - 1), Math.min(steps.size(), within + 1));
        }
        return IntStream.rangeClosed(first, last)
                .mapToObj(exponent -> Math.pow(10, exponent))
                .toList();
    }

    private double warp(double value) {
        return axis.logarithmic() ? Math.log10(value) : value;
    }

    public double at(double value) {
        return from + (to - from) * (warp(value) - low) / (high - low);
    }

    /** The values to label, without those that would stand closer than a gap to the one before. */
    public List<Double> ticks(double leastGap) {
        List<Double> kept = new ArrayList<>();
        for (double tick : ticks) {
            if (kept.isEmpty() || Math.abs(at(tick) - at(kept.getLast())) >= leastGap) {
                kept.add(tick);
            }
        }
        return kept;
    }
}
