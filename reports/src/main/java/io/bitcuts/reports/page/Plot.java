package io.bitcuts.reports.page;

/**
 * A figure, drawn as SVG. Java's chart libraries measure text through AWT, which fails on a server without fonts.
 * These plots measure none: their margins are fixed and their legends are HTML.
 */
public abstract sealed class Plot permits LinePlot, RowPlot {
    static final int WIDTH = 520;

    private final String title;

    Plot(String title) {
        this.title = title;
    }

    final String title() {
        return title;
    }

    abstract boolean isEmpty();

    abstract void draw(Markup markup);

    final void openSvg(Markup markup, int height) {
        markup.open("svg", "viewBox", "0 0 " + WIDTH + " " + height, "role", "img", "aria-label", title);
    }

    static void line(Markup markup, String style, double x1, double y1, double x2, double y2) {
        markup.empty("line", "class", style, "x1", x1, "y1", y1, "x2", x2, "y2", y2);
    }

    static void label(Markup markup, String style, double x, double y, String text) {
        markup.leaf("text", text, "class", style, "x", x, "y", y);
    }
}
