package io.bitcuts.reports.page;

import java.util.List;

/** The look of the n-th series. Shapes differ as well as colours, for readers of a grey print. */
final class Palette {
    /** The first seven stay distinct under the common kinds of colour blindness. */
    private static final List<String> COLOURS = List.of(
            "#0b63b6", "#d9660b", "#0a9470", "#b8508f", "#4aa8dd", "#c99700", "#444c56", "#7a52c7", "#b3302c",
            "#6f9a1e", "#8a5a34", "#0d7f8c", "#e58a9b", "#8d96a1");

    private static final List<String> SHAPES = List.of(
            "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
            "m-3.6-3.6h7.2v7.2h-7.2z",
            "m0-4.8l4.6 8.2h-9.2z",
            "m0-5l5 5l-5 5l-5-5z",
            "m0 4.8l4.6-8.2h-9.2z");

    private Palette() {}

    static String colour(int series) {
        return COLOURS.get(Math.floorMod(series, COLOURS.size()));
    }

    /** An SVG path around a point. */
    static String marker(int series, double x, double y) {
        return "M" + Markup.coordinate(x) + " " + Markup.coordinate(y)
                + SHAPES.get(Math.floorMod(series, SHAPES.size()));
    }
}
