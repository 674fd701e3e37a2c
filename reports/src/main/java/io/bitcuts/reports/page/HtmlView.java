package io.bitcuts.reports.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Block;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Section;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A page as one HTML file, which runs no script and loads nothing. */
public final class HtmlView {
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'";

    private final Markup html = new Markup();

    private HtmlView() {}

    public static String render(Page page) throws IOException {
        HtmlView view = new HtmlView();
        view.html.trusted("<!DOCTYPE html>\n").open("html", "lang", "en");
        view.head(page);
        view.body(page);
        return view.html.close().toString();
    }

    private void head(Page page) throws IOException {
        html.open("head")
                .empty("meta", "charset", "utf-8")
                .empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
                .empty("meta", "http-equiv", "Content-Security-Policy", "content", POLICY)
                .leaf("title", page.title());
        try (InputStream style = Objects.requireNonNull(HtmlView.class.getResourceAsStream("report.css"))) {
            html.open("style").trusted(new String(style.readAllBytes(), UTF_8)).close();
        }
        html.close();
    }

    private void body(Page page) {
        html.open("body").open("main");
        html.open("header").leaf("p", "BitCuts", "class", "brand").leaf("h1", page.title());
        answer(page.answer());
        html.close();
        for (Section section : page.sections()) {
            html.open("section").leaf("h2", section.heading());
            section.blocks().forEach(this::block);
            html.close();
        }
        html.close().close();
    }

    private void answer(Answer answer) {
        html.leaf(
                "p",
                answer.sentence(),
                "class",
                "answer " + answer.tone().name().toLowerCase(Locale.ROOT));
        facts(answer.figures(), "figures");
    }

    private void block(Block block) {
        switch (block) {
            case Grid grid -> grid(grid);
            case Page.Facts facts -> facts(facts.facts(), "facts");
            case Page.Notes notes -> notes.notes().forEach(note -> html.leaf("p", note, "class", "note"));
            case Page.Plots plots -> {
                html.open("div", "class", "plots");
                plots.plots().stream().filter(plot -> !plot.isEmpty()).forEach(this::figure);
                html.close();
            }
        }
    }

    private void figure(Plot plot) {
        html.open("figure").leaf("figcaption", plot.title());
        plot.draw(html);
        html.close();
    }

    private void facts(List<Fact> facts, String style) {
        html.open("dl", "class", style);
        facts.forEach(fact -> html.open("div")
                .leaf("dt", fact.name())
                .leaf("dd", fact.value())
                .close());
        html.close();
    }

    private void grid(Grid grid) {
        html.open("div", "class", "grid").open("table").open("thead");
        row(grid, "th", grid.headings().stream().map(Grid.Heading::text).toList());
        html.close().open("tbody");
        grid.rows().forEach(row -> row(grid, "td", row));
        html.close().close().close();
    }

    private void row(Grid grid, String tag, List<String> cells) {
        html.open("tr");
        for (int column = 0; column < cells.size(); column++) {
            String cell = cells.get(column);
            boolean prose = cell.length() > 24;
            html.leaf(tag, cell, "class", grid.headings().get(column).numeric() ? "number" : prose ? "prose" : "word");
        }
        html.close();
    }
}
