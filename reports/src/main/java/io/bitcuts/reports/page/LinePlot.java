package io.bitcuts.reports.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Series of points joined by lines, against levels or curves of reference. */
public final class LinePlot extends Plot {
    private static final int HEIGHT = 300;
    private static final double LEFT = 70;
    private static final double RIGHT = WIDTH - 14;
    private static final double TOP = 16;
    private static final double BOTTOM = HEIGHT - 44;
    private static final int MOST_MARKERS = 24;
    private static final String REFERENCE_COLOUR = "#7b8490";

    /** A measurement, with the range of its samples. A doubtful one is drawn hollow. */
    public record Point(double x, double y, boolean doubtful, double low, double high) {
        public Point(double x, double y, boolean doubtful) {
            this(x, y, doubtful, y, y);
        }

        public Point(double x, double y) {
            this(x, y, false);
        }
    }

    private record Series(String name, int look, boolean reference, List<Point> points) {
        String colour() {
            return reference ? REFERENCE_COLOUR : Palette.colour(look);
        }

        String style() {
            return reference ? "curve dashed" : "curve";
        }
    }

    private record Level(String name, double y) {}

    private final Axis xAxis;
    private final Axis yAxis;
    private final List<Series> series = new ArrayList<>();
    private final List<Level> levels = new ArrayList<>();

    public LinePlot(String title, Axis xAxis, Axis yAxis) {
        super(title);
        this.xAxis = xAxis;
        this.yAxis = yAxis;
    }

    /** Adds a series. Series with the same look have the same colour and marker in every plot. */
    public LinePlot series(String name, int look, List<Point> points) {
        return add(new Series(name, look, false, drawable(points)));
    }

    /** Adds a series with the next look. */
    public LinePlot series(String name, List<Point> points) {
        return series(
                name, (int) series.stream().filter(each -> !each.reference()).count(), points);
    }

    public LinePlot reference(String name, List<Point> points) {
        return add(new Series(name, 0, true, drawable(points)));
    }

    /** Adds a named horizontal line. */
    public LinePlot level(String name, double y) {
        levels.add(new Level(name, y));
        return this;
    }

    private LinePlot add(Series added) {
        if (!added.points().isEmpty()) {
            series.add(added);
        }
        return this;
    }

    private List<Point> drawable(List<Point> points) {
        return points.stream()
                .filter(point -> xAxis.canShow(point.x()) && yAxis.canShow(point.y()))
                .sorted(Comparator.comparingDouble(Point::x))
                .toList();
    }

    @Override
    boolean isEmpty() {
        return series.stream().allMatch(Series::reference);
    }

    @Override
    void draw(Markup markup) {
        List<Point> points =
                series.stream().flatMap(each -> each.points().stream()).toList();
        DoubleStream heights = DoubleStream.concat(
                points.stream().flatMapToDouble(point -> DoubleStream.of(point.low(), point.high())),
                levels.stream().mapToDouble(Level::y));
        Scale x = new Scale(xAxis, points.stream().mapToDouble(Point::x), LEFT, RIGHT);
        Scale y = new Scale(yAxis, heights, BOTTOM, TOP);
        openSvg(markup, HEIGHT);
        drawAxes(markup, x, y);
        for (Level level : levels) {
            line(markup, "level", LEFT, y.at(level.y()), RIGHT, y.at(level.y()));
        }
        series.forEach(each -> drawSeries(markup, each, x, y));
        markup.close();
        drawLegend(markup);
    }

    private void drawAxes(Markup markup, Scale x, Scale y) {
        for (double tick : y.ticks(16)) {
            line(markup, "rule", LEFT, y.at(tick), RIGHT, y.at(tick));
            label(markup, "end", LEFT - 7, y.at(tick) + 4, yAxis.format().apply(tick));
        }
        for (double tick : x.ticks(34)) {
            line(markup, "axis", x.at(tick), BOTTOM, x.at(tick), BOTTOM + 4);
            label(markup, "middle", x.at(tick), BOTTOM + 18, xAxis.format().apply(tick));
        }
        line(markup, "axis", LEFT, BOTTOM, RIGHT, BOTTOM);
        label(markup, "middle", (LEFT + RIGHT) / 2, HEIGHT - 6, xAxis.name());
        markup.open("g", "transform", "rotate(-90)");
        label(markup, "middle", -(TOP + BOTTOM) / 2, 12, yAxis.name());
        markup.close();
    }

    private void drawSeries(Markup markup, Series each, Scale x, Scale y) {
        String path = each.points().stream()
                .map(point -> Markup.coordinate(x.at(point.x())) + "," + Markup.coordinate(y.at(point.y())))
                .collect(Collectors.joining(" "));
        markup.empty("polyline", "class", each.style(), "stroke", each.colour(), "points", path);
        if (each.points().size() > (each.reference() ? 1 : MOST_MARKERS)) {
            return;
        }
        for (Point point : each.points()) {
            if (point.high() > point.low()) {
                drawRange(markup, each.colour(), x.at(point.x()), y.at(point.low()), y.at(point.high()));
            }
            String fill = point.doubtful() || each.reference() ? "#fff" : each.colour();
            String marker = Palette.marker(each.look(), x.at(point.x()), y.at(point.y()));
            markup.open("path", "class", "marker", "d", marker, "stroke", each.colour(), "fill", fill)
                    .leaf("title", each.name() + ": " + yAxis.format().apply(point.y()))
                    .close();
        }
    }

    private static void drawRange(Markup markup, String colour, double x, double low, double high) {
        markup.open("g", "stroke", colour);
        line(markup, "range", x, low, x, high);
        line(markup, "range", x - 5, low, x + 5, low);
        line(markup, "range", x - 5, high, x + 5, high);
        markup.close();
    }

    private void drawLegend(Markup markup) {
        markup.open("ul", "class", "legend");
        for (Series each : series) {
            markup.open("li").open("svg", "viewBox", "0 0 28 12", "aria-hidden", "true");
            markup.empty("polyline", "class", each.style(), "stroke", each.colour(), "points", "0,6 28,6");
            if (!each.reference()) {
                markup.empty("path", "d", Palette.marker(each.look(), 14, 6), "fill", each.colour());
            }
            markup.close().leaf("span", each.name()).close();
        }
        for (Level level : levels) {
            markup.open("li").open("svg", "viewBox", "0 0 28 12", "aria-hidden", "true");
            line(markup, "level", 0, 6, 28, 6);
            markup.close().leaf("span", level.name()).close();
        }
        markup.close();
    }
}
