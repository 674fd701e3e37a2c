package io.bitcuts.reports.page;

import io.bitcuts.reports.page.Page.Block;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Section;
import io.bitcuts.text.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A page as plain lines. The answer comes last, where the eye rests when the command ends. */
public final class TerminalView {
    private static final int WIDTH = 100;

    private TerminalView() {}

    public static void print(Page page, PrintWriter out) {
        out.println(Text.printable(page.title()));
        for (Section section : page.sections()) {
            if (section.inTerminal()) {
                section.blocks().forEach(block -> paragraph(lines(block), out));
            }
        }
        paragraph(wrap(page.answer().sentence()), out);
    }

    private static void paragraph(List<String> lines, PrintWriter out) {
        if (!lines.isEmpty()) {
            out.println();
            lines.forEach(line -> out.println(Text.printable(line)));
        }
    }

    private static List<String> lines(Block block) {
        return switch (block) {
            case Grid grid -> grid.lines();
            case Page.Plots _ -> List.of();
            case Page.Facts facts -> lines(facts.facts());
            case Page.Notes notes ->
                notes.notes().stream().flatMap(note -> wrap(note).stream()).toList();
        };
    }

    private static List<String> lines(List<Fact> facts) {
        int width = facts.stream().mapToInt(fact -> fact.name().length()).max().orElse(0);
        return facts.stream()
                .map(fact -> fact.name() + " ".repeat(width + 2 - fact.name().length()) + fact.value())
                .toList();
    }

    private static List<String> wrap(String text) {
        List<String> lines = new ArrayList<>();
        int start = 0;
        while (text.length() - start > WIDTH) {
            int end = text.lastIndexOf(' ', start + WIDTH);
            if (end <= start) {
                break;
            }
            lines.add(text.substring(start, end));
            start = end + 1;
        }
        lines.add(text.substring(start));
        return lines;
    }
}
