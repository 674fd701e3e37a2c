package io.bitcuts.reports.page;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Named rows along one horizontal axis, each a bar, a pair of bars or a box with whiskers. */
public final class RowPlot extends Plot {
    private static final double LEFT = 138;
    private static final double RIGHT = WIDTH - 62;
    private static final int ROW_HEIGHT = 28;
    private static final int AXIS_HEIGHT = 44;
    private static final int LONGEST_NAME = 19;

    private sealed interface Shape {}

    private record Bars(double first, @Nullable Double second) implements Shape {}

    private record Box(Quartiles spread) implements Shape {}

    private record Row(String name, int look, Shape shape) {}

    private final Axis axis;
    private final List<Row> rows = new ArrayList<>();

    public RowPlot(String title, Axis axis) {
        super(title);
        this.axis = axis;
    }

    /** Adds a bar, unless the value is absent. */
    public RowPlot bar(String name, int look, @Nullable Number value) {
        return bars(name, look, value, null);
    }

    /** Adds a solid bar, with a pale one under it. */
    public RowPlot bars(String name, int look, @Nullable Number solid, @Nullable Number pale) {
        if (solid != null && axis.canShow(solid.doubleValue())) {
            Double second = pale != null && axis.canShow(pale.doubleValue()) ? pale.doubleValue() : null;
            rows.add(new Row(name, look, new Bars(solid.doubleValue(), second)));
        }
        return this;
    }

    public RowPlot box(String name, int look, @Nullable Quartiles spread) {
        if (spread != null) {
            rows.add(new Row(name, look, new Box(spread)));
        }
        return this;
    }

    @Override
    boolean isEmpty() {
        return rows.isEmpty();
    }

    @Override
    void draw(Markup markup) {
        Scale x = new Scale(axis, rows.stream().flatMapToDouble(row -> extent(row.shape())), LEFT, RIGHT);
        int bottom = rows.size() * ROW_HEIGHT + 4;
        openSvg(markup, bottom + AXIS_HEIGHT);
        for (double tick : x.ticks(48)) {
            line(markup, "rule", x.at(tick), 0, x.at(tick), bottom);
            label(markup, "middle", x.at(tick), bottom + 16, axis.format().apply(tick));
        }
        label(markup, "middle", (LEFT + RIGHT) / 2, bottom + AXIS_HEIGHT - 8, axis.name());
        for (int index = 0; index < rows.size(); index++) {
            drawRow(markup, rows.get(index), x, 2 + (index + 0.5) * ROW_HEIGHT);
        }
        markup.close();
    }

    private static DoubleStream extent(Shape shape) {
        return switch (shape) {
            case Bars(double first, Double second) -> DoubleStream.of(first, second == null ? first : second);
            case Box(Quartiles spread) -> DoubleStream.of(spread.min(), spread.max());
        };
    }

    private void drawRow(Markup markup, Row row, Scale x, double middle) {
        String colour = Palette.colour(row.look());
        markup.open("g", "fill", colour, "stroke", colour).leaf("title", row.name());
        label(markup, "end name", LEFT - 8, middle + 4, shortened(row.name()));
        switch (row.shape()) {
            case Bars(double first, Double second) -> {
                if (second == null) {
                    drawBar(markup, "bar", x, first, middle, 16);
                } else {
                    drawBar(markup, "bar", x, first, middle - 6, 11);
                    drawBar(markup, "bar pale", x, second, middle + 6, 11);
                }
            }
            case Box(Quartiles spread) -> drawBox(markup, x, spread, middle);
        }
        markup.close();
    }

    private void drawBar(Markup markup, String style, Scale x, double value, double middle, double height) {
        rectangle(markup, style, LEFT, x.at(value), middle, height);
        label(markup, "value", x.at(value) + 5, middle + 4, axis.format().apply(value));
    }

    private static void drawBox(Markup markup, Scale x, Quartiles spread, double middle) {
        line(markup, "whisker", x.at(spread.lowWhisker()), middle, x.at(spread.q1()), middle);
        line(markup, "whisker", x.at(spread.q3()), middle, x.at(spread.highWhisker()), middle);
        for (double end : new double[] {spread.lowWhisker(), spread.highWhisker()}) {
            line(markup, "whisker", x.at(end), middle - 4, x.at(end), middle + 4);
        }
        rectangle(markup, "box", x.at(spread.q1()), x.at(spread.q3()), middle, 16);
        line(markup, "median", x.at(spread.median()), middle - 8, x.at(spread.median()), middle + 8);
        for (double outlier : spread.outliers()) {
            markup.empty("circle", "class", "outlier", "cx", x.at(outlier), "cy", middle, "r", 1.6);
        }
    }

    private static void rectangle(Markup markup, String style, double from, double to, double middle, double height) {
        double top = middle - height / 2;
        markup.empty("rect", "class", style, "x", from, "y", top, "width", Math.max(to - from, 0.5), "height", height);
    }

    /** Names that are too long tend to differ at their ends, so the middle goes. */
    private static String shortened(String name) {
        int[] points = name.codePoints().toArray();
        int kept = LONGEST_NAME / 2;
        return points.length <= LONGEST_NAME
                ? name
                : new String(points, 0, kept) + "…" + new String(points, points.length - kept, kept);
    }
}
