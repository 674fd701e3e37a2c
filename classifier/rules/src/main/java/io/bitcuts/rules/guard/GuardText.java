package io.bitcuts.rules.guard;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition.ConnectionsAbove;
import io.bitcuts.rules.guard.Condition.HasFlag;
import io.bitcuts.rules.guard.Condition.InSet;
import io.bitcuts.rules.guard.Condition.Not;
import io.bitcuts.rules.guard.Condition.Recent;
import io.bitcuts.rules.guard.Condition.SetFlag;
import io.bitcuts.rules.guard.Condition.SetMark;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Condition.UnderRate;
import io.bitcuts.rules.guard.Condition.Untrack;
import io.bitcuts.rules.guard.Condition.Within;
import io.bitcuts.rules.syntax.Tokens;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Guards as listings hold them: a row of conditions, with names in percent-encoding.
 *
 * <pre>
 * FIELD MASK LOW-HIGH,..     not ( CONDITION.. )     source-in SET     destination-in SET
 * set-mark CLEARED FLIPPED   set-flag N    clear-flag N    flag N    untrack    go-on
 * under-rate NAME AMOUNT SECONDS BURST packets|bytes GROUP
 * recent NAME set|check|update|remove is|is-not SECONDS HITS GROUP [same-ttl]
 * connections-above NAME COUNT GROUP
 * </pre>
 *
 * A GROUP is {@code SOURCE-BITS DESTINATION-BITS SOURCE-PORT DESTINATION-PORT}, the last two being 0 or 1.
 */
public final class GuardText {
    private static final int MAX_DEPTH = 64;

    private final Tokens words;

    private GuardText(Tokens words) {
        this.words = words;
    }

    static String of(List<Condition> conditions) {
        return conditions.stream().map(GuardText::of).collect(Collectors.joining(" "));
    }

    private static String of(Condition condition) {
        return switch (condition) {
            case Within(Field field, long mask, List<Span> spans) ->
                row(
                        word(field),
                        mask == -1 ? "all" : "0x" + Long.toHexString(mask),
                        spans.isEmpty()
                                ? ","
                                : spans.stream()
                                        .map(span -> span.low() + "-" + span.high())
                                        .collect(Collectors.joining(",")));
            case Not(List<Condition> inner) -> inner.isEmpty() ? "go-on" : row("not (", of(inner), ")");
            case InSet(String name, boolean destination) ->
                row(destination ? "destination-in" : "source-in", encode(name));
            case SetMark(long cleared, long flipped) -> row("set-mark", cleared, flipped);
            case SetFlag(int flag, boolean on) -> row(on ? "set-flag" : "clear-flag", flag);
            case HasFlag(int flag) -> row("flag", flag);
            case Untrack _ -> "untrack";
            case UnderRate rate ->
                row(
                        "under-rate",
                        encode(rate.name()),
                        rate.amount(),
                        rate.periodSeconds(),
                        rate.burst(),
                        rate.bytes() ? "bytes" : "packets",
                        of(rate.grouping()));
            case Recent recent ->
                row(
                        "recent",
                        encode(recent.name()),
                        word(recent.verb()),
                        recent.negated() ? "is-not" : "is",
                        recent.seconds(),
                        recent.hits(),
                        of(recent.grouping()) + (recent.sameTtl() ? " same-ttl" : ""));
            case ConnectionsAbove(String name, long count, Grouping grouping) ->
                row("connections-above", encode(name), count, of(grouping));
        };
    }

    private static String of(Grouping group) {
        return row(
                group.sourceBits(),
                group.destinationBits(),
                group.sourcePort() ? 1 : 0,
                group.destinationPort() ? 1 : 0);
    }

    private static String row(Object... parts) {
        return Arrays.stream(parts).map(Object::toString).collect(Collectors.joining(" "));
    }

    private static String word(Enum<?> constant) {
        return Tokens.lower(constant.name()).replace('_', '-');
    }

    /** Any name as one word. */
    public static String encode(String name) {
        return name.isEmpty() ? "%" : URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    public static String decode(String word) {
        try {
            return word.equals("%") ? "" : URLDecoder.decode(word, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw new InputException(Tokens.quote(word) + " is not in percent-encoding", malformed);
        }
    }

    /** Reads the rest of a line. */
    public static Guard parse(Tokens words) {
        List<Condition> conditions = new ArrayList<>();
        do {
            conditions.add(new GuardText(words).condition(0));
        } while (words.hasNext());
        return new Guard(conditions);
    }

    private Condition condition(int depth) {
        String keyword = Tokens.lower(words.next("a condition"));
        return switch (keyword) {
            case "go-on" -> Guard.NEVER;
            case "not" -> negation(depth + 1);
            case "source-in", "destination-in" -> new InSet(name(), keyword.startsWith("d"));
            case "set-mark" -> new SetMark(number(0, 0xFFFF_FFFFL), number(0, 0xFFFF_FFFFL));
            case "set-flag", "clear-flag" ->
                new SetFlag((int) number(0, SetFlag.MAX_FLAGS - 1), keyword.startsWith("s"));
            case "flag" -> new HasFlag((int) number(0, SetFlag.MAX_FLAGS - 1));
            case "untrack" -> new Untrack();
            case "under-rate" ->
                new UnderRate(
                        name(),
                        number(1, Long.MAX_VALUE),
                        number(1, Integer.MAX_VALUE),
                        number(0, Long.MAX_VALUE),
                        either("bytes", "packets"),
                        grouping());
            case "recent" ->
                new Recent(
                        name(),
                        constant(Recent.Verb.values(), words.next("a verb")),
                        either("is-not", "is"),
                        number(0, 0xFFFF_FFFFL),
                        (int) number(0, Recent.MAX_HITS),
                        grouping(),
                        words.accept("same-ttl"));
            case "connections-above" -> new ConnectionsAbove(name(), number(0, 0xFFFF_FFFFL), grouping());
            default -> new Within(constant(Field.values(), keyword), mask(), spans());
        };
    }

    private Condition negation(int depth) {
        if (depth > MAX_DEPTH || !words.accept("(")) {
            throw new InputException("'not' takes conditions in parentheses, at most " + MAX_DEPTH + " deep");
        }
        List<Condition> inner = new ArrayList<>();
        while (!words.accept(")")) {
            inner.add(condition(depth));
        }
        return new Not(inner);
    }

    private long mask() {
        String word = Tokens.lower(words.next("a mask"));
        if (!word.matches("all|0x[0-9a-f]{1,16}")) {
            throw new InputException(Tokens.quote(word) + " is not 'all' or a mask in hexadecimal");
        }
        return word.equals("all") ? -1 : Long.parseUnsignedLong(word.substring(2), 16);
    }

    private List<Span> spans() {
        List<Span> spans = new ArrayList<>();
        for (String span : Tokens.split(words.next("ranges"), ",")) {
            GuardText ends = new GuardText(new Tokens(Tokens.split(span, "-")));
            spans.add(new Span(ends.number(0, Long.MAX_VALUE), ends.number(0, Long.MAX_VALUE)));
            ends.words.expectEnd();
        }
        return spans;
    }

    private Grouping grouping() {
        return new Grouping(
                (int) number(0, Grouping.ALL_BITS),
                (int) number(0, Grouping.ALL_BITS),
                either("1", "0"),
                either("1", "0"));
    }

    private String name() {
        return decode(words.next("a name"));
    }

    private long number(long least, long most) {
        String word = words.next("a number");
        try {
            long number = Long.parseLong(word);
            if (number >= least && number <= most) {
                return number;
            }
        } catch (NumberFormatException malformed) {
            throw new InputException(Tokens.quote(word) + " is not a number", malformed);
        }
        throw new InputException(word + " is not from " + least + " to " + most);
    }

    private boolean either(String yes, String no) {
        boolean first = words.accept(yes);
        if (!first && !words.accept(no)) {
            throw new InputException("expected " + yes + " or " + no + ", not " + Tokens.quote(words.peek()));
        }
        return first;
    }

    private static <T extends Enum<T>> T constant(T[] all, String word) {
        return Arrays.stream(all)
                .filter(each -> word(each).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown word " + Tokens.quote(word) + " in a condition"));
    }
}
