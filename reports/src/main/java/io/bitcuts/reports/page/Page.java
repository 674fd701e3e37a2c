package io.bitcuts.reports.page;

import java.util.List;

/** What a report shows, in reading order. Every string in it is plain text, which the renderers escape. */
public record Page(String title, Answer answer, List<Section> sections) {
    /** Whether the answer is the one that the reader hoped for. */
    public enum Tone {
        GOOD,
        PLAIN,
        BAD
    }

    /** The conclusion, and the few figures that it rests on. */
    public record Answer(Tone tone, String sentence, List<Fact> figures) {}

    public record Fact(String name, String value) {}

    /** A part of a section. */
    public sealed interface Block permits Grid, Plots, Facts, Notes {}

    /** Plots that stand side by side. */
    public record Plots(List<? extends Plot> plots) implements Block {}

    public record Facts(List<Fact> facts) implements Block {}

    public record Notes(List<String> notes) implements Block {}

    /** Blocks under a heading. */
    public record Section(String heading, boolean inTerminal, List<Block> blocks) {
        public static Section everywhere(String heading, Block... blocks) {
            return new Section(heading, true, withoutEmpty(blocks));
        }

        public static Section htmlOnly(String heading, Block... blocks) {
            return new Section(heading, false, withoutEmpty(blocks));
        }

        private static List<Block> withoutEmpty(Block... blocks) {
            return List.of(blocks).stream()
                    .filter(block -> switch (block) {
                        case Grid grid -> !grid.rows().isEmpty();
                        case Plots plots -> !plots.plots().stream().allMatch(Plot::isEmpty);
                        case Facts facts -> !facts.facts().isEmpty();
                        case Notes notes -> !notes.notes().isEmpty();
                    })
                    .toList();
        }
    }

    public Page {
        sections = sections.stream().filter(each -> !each.blocks().isEmpty()).toList();
    }
}
