package io.bitcuts.reports.page;

import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of text. A column in which no row has a value is left out. */
public record Grid(List<Heading> headings, List<List<String>> rows) implements Page.Block {
    private static final String GAP = "  ";

    public record Heading(String text, boolean numeric) {}

    /** A column, and how it reads a cell from an item; null or the empty string is no value. */
    public record Column<T>(Heading heading, Function<T, @Nullable String> cell) {}

    public static <T> Column<T> text(String heading, Function<T, @Nullable String> cell) {
        return new Column<>(new Heading(heading, false), cell);
    }

    public static <T> Column<T> number(String heading, Function<T, @Nullable String> cell) {
        return new Column<>(new Heading(heading, true), cell);
    }

    public static <T> Grid of(List<T> items, List<Column<T>> columns) {
        List<Column<T>> used = columns.stream()
                .filter(column ->
                        items.stream().anyMatch(item -> !cell(column, item).isEmpty()))
                .toList();
        return new Grid(
                used.stream().map(Column::heading).toList(),
                items.stream()
                        .map(item ->
                                used.stream().map(column -> cell(column, item)).toList())
                        .toList());
    }

    private static <T> String cell(Column<T> column, T item) {
        String text = column.cell().apply(item);
        return text == null ? "" : Text.printable(text);
    }

    /** The table in aligned columns, for a terminal. */
    public List<String> lines() {
        List<List<String>> all = new ArrayList<>();
        all.add(headings.stream().map(Heading::text).toList());
        all.addAll(rows);
        int[] widths = IntStream.range(0, headings.size())
                .map(column -> all.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return all.stream().map(row -> line(row, widths)).toList();
    }

    private String line(List<String> row, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            String cell = row.get(column);
            String padding = " ".repeat(widths[column] - cell.length());
            line.append(headings.get(column).numeric() ? padding + cell : cell + padding)
                    .append(GAP);
        }
        return line.toString().stripTrailing();
    }
}
