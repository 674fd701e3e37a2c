package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.List;

/**
 * One value of a comparison, or one member of a set or map.
 *
 * @param parts one for each field of a concatenation; a part is the terms that '|' or ',' join
 * @param data what a map gives for it
 */
record Element(List<List<String>> parts, List<Token> data, boolean expires) {
    private static final int MAX_NESTING = 32;

    boolean isCatchAll() {
        return parts.equals(List.of(List.of("*")));
    }

    /** Outside braces a comma joins flags. */
    static Element value(Cursor words, boolean commaJoins) {
        List<List<String>> parts = new ArrayList<>(1);
        do {
            parts.add(terms(words, commaJoins));
        } while (words.accept("."));
        return new Element(List.copyOf(parts), List.of(), false);
    }

    static List<String> terms(Cursor words, boolean commaJoins) {
        boolean bracketed = words.accept("(");
        List<String> terms = new ArrayList<>(1);
        do {
            String term = words.value();
            while (words.peek().equals("-") || words.peek().equals("/") || (term.endsWith("-") && words.hasNext())) {
                term += term.endsWith("-") ? words.text("a value") : words.text("a sign") + words.text("a value");
            }
            terms.add(term);
        } while (words.accept("|", "or") || (commaJoins && words.accept(",")));
        if (bracketed) {
            words.expect(")");
        }
        return List.copyOf(terms);
    }

    /** The members in braces, with those of the braces that variables put inside. */
    static List<Element> all(List<Statement> block) {
        List<Element> elements = new ArrayList<>();
        add(block, elements, 0);
        return elements;
    }

    private static void add(List<Statement> block, List<Element> elements, int depth) {
        if (depth > MAX_NESTING) {
            throw new InputException("sets are nested deeper than the limit of " + MAX_NESTING);
        }
        Cursor words = Cursor.inside(block);
        while (words.hasNext()) {
            List<Statement> inner = words.block();
            if (inner != null) {
                add(inner, elements, depth + 1);
            } else {
                elements.add(member(words));
            }
            if (words.hasNext()) {
                words.expect(",");
            }
        }
    }

    private static Element member(Cursor words) {
        Element key = value(words, false);
        boolean expires = false;
        while (true) {
            if (words.accept("timeout", "expires")) {
                expires = true;
                words.skip(1);
            } else if (words.accept("comment", "packets", "bytes")) {
                words.skip(1);
            } else if (!words.accept("counter")) {
                break;
            }
        }
        List<Token> data = new ArrayList<>(0);
        for (boolean maps = words.accept(":");
                maps && words.hasNext() && !words.peek().equals(",");
                words.skip(1)) {
            data.add(words.token(0));
        }
        return data.isEmpty() && !expires ? key : new Element(key.parts, data, expires);
    }
}
