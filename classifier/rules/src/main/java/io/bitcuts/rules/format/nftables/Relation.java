package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a rule asks of one field.
 *
 * @param operator as a sign; empty where the rule has none, which for flags without a mask means that any of them is set
 * @param mask the terms after '&amp;'; empty for none
 * @param values any one is enough; each is the terms that '|' or ',' join
 */
record Relation(String operator, List<String> mask, List<List<String>> values) {
    /** The numbers for which a comparison holds. */
    record Values(long mask, List<Span> spans, boolean negated) {
        boolean holds(long value) {
            return spans.stream().anyMatch(span -> span.low() <= (value & mask) && (value & mask) <= span.high())
                    != negated;
        }
    }

    /** How a field's values are written. With {@code flags}, each name is a bit. */
    record Notation(long max, ToLongFunction<String> reader, boolean flags) {
        static Notation number(long max) {
            return new Notation(max, text -> Literals.number(text, max, "value"), false);
        }

        static Notation named(long max, Names names) {
            return new Notation(max, text -> names.parse(Literals.unambiguous(text)), false);
        }

        static Notation named(String what, int max, String table) {
            return named(max, new Names(what, max, table));
        }

        Notation asFlags() {
            return new Notation(max, reader, true);
        }
    }

    boolean negated() {
        return operator.equals("!=");
    }

    boolean orders() {
        return operator.startsWith("<") || operator.startsWith(">");
    }

    /** The values of a field that takes neither a mask nor an order. */
    List<String> words() {
        if (!mask.isEmpty() || orders() || operator.equals("!")) {
            throw new InputException("this field takes only == and !=");
        }
        return values.stream().map(Relation::only).toList();
    }

    static String only(List<String> terms) {
        if (terms.size() != 1) {
            throw new InputException(
                    "several values of this field need braces, as in { " + terms.get(0) + ", " + terms.get(1) + " }");
        }
        return terms.getFirst();
    }

    Values numbers(Notation type) {
        if (type.flags()
                && values.size() == 1
                && String.join(",", values.getFirst()).contains("/")) {
            String[] halves = String.join(",", values.getFirst()).split("/", 2);
            return new Relation(
                            negated() ? operator : "==",
                            Tokens.split(halves[1], ","),
                            List.of(Tokens.split(halves[0], ",")))
                    .numbers(type);
        }
        long bits = mask.isEmpty() ? type.max() : union(mask, type);
        if (operator.equals("!") || (operator.isEmpty() && type.flags() && mask.isEmpty())) {
            return new Values(bits & union(values.getFirst(), type), List.of(new Span(0, 0)), operator.isEmpty());
        }
        List<Span> spans = values.stream()
                .map(terms -> span(terms, type))
                .sorted(Comparator.comparingLong(Span::low))
                .toList();
        if (!orders()) {
            return new Values(bits, spans, negated());
        }
        long bound = spans.getFirst().low();
        boolean upTo = operator.equals("<=") || operator.equals(">");
        return new Values(
                bits, List.of(upTo ? new Span(0, bound) : new Span(bound, type.max())), operator.length() == 1);
    }

    private static long union(List<String> terms, Notation type) {
        return terms.stream().mapToLong(type.reader()).reduce(0, (left, right) -> left | right);
    }

    /** Names have dashes too, so a word is a range only if it is not a value. */
    private static Span span(List<String> terms, Notation type) {
        try {
            long value = type.flags() ? union(terms, type) : type.reader().applyAsLong(only(terms));
            return new Span(value, value);
        } catch (InputException notOneValue) {
            String text = terms.size() == 1 ? terms.getFirst() : "";
            for (int dash = text.indexOf('-'); dash > 0; dash = text.indexOf('-', dash + 1)) {
                Span range = range(text.substring(0, dash), text.substring(dash + 1), type);
                if (range != null) {
                    return range;
                }
            }
            throw notOneValue;
        }
    }

    private static @Nullable Span range(String first, String last, Notation type) {
        try {
            Span range =
                    new Span(type.reader().applyAsLong(first), type.reader().applyAsLong(last));
            return range.low() <= range.high() ? range : null;
        } catch (InputException notHere) {
            return null;
        }
    }
}
