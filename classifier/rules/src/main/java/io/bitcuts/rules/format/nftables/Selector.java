package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.format.chains.RuleDraft;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A field that a rule can test, such as {@code tcp dport}.
 *
 * @param implied adds what naming the field asks of a packet, such as being TCP
 */
record Selector(String name, Consumer<RuleDraft> implied, BiConsumer<RuleDraft, Relation> test) {
    /** A selector with the mask that follows it. */
    record Masked(Selector selector, List<String> mask) {
        void require(RuleDraft rule, String operator, List<List<String>> values) {
            selector.test().accept(rule, new Relation(operator, mask, values));
        }
    }

    boolean isAddress() {
        return name.matches("ip6? [sd]addr");
    }

    boolean isPort() {
        return name.matches("\\w+ [sd]port");
    }

    boolean isDestination() {
        return name.contains(" d");
    }

    /** Reads one field, or several that '.' joins. */
    static List<Masked> concatenation(Cursor words) {
        List<Masked> parts = new ArrayList<>(1);
        do {
            boolean bracketed = words.accept("(");
            Selector selector = Selectors.read(words);
            parts.add(new Masked(selector, words.accept("&", "and") ? Element.terms(words, false) : List.of()));
            if (bracketed) {
                words.expect(")");
            }
        } while (words.accept("."));
        return parts;
    }
}
