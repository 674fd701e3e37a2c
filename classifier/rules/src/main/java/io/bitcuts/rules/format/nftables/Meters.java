package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.DynamicSet;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The statements that count: limits, connection counts, meters, and sets that rules add to. */
final class Meters {
    private static final Map<String, Long> PERIODS =
            Map.of("second", 1L, "minute", 60L, "hour", 3600L, "day", 86_400L, "week", 604_800L);
    private static final Map<String, Long> SIZES = Map.of("bytes", 1L, "kbytes", 1L << 10, "mbytes", 1L << 20);
    private static final Pattern RATE = Pattern.compile("([1-9]\\d{0,9})([km]?bytes)?/(second|minute|hour|day|week)");
    private static final int MAX_RATE_WORDS = 4;
    private static final long DEFAULT_BURST = 5;

    private Meters() {}

    /** Reads from {@code rate} on. */
    static Condition limit(Cursor words, String name, Grouping grouping) {
        words.expect("rate");
        boolean over = words.accept("over");
        words.accept("until");
        String text = "";
        for (int count = 0;
                count < MAX_RATE_WORDS && words.hasNext() && !RATE.matcher(text).matches();
                count++) {
            text += words.keyword("a rate");
        }
        Matcher rate = RATE.matcher(text);
        if (!rate.matches()) {
            throw new InputException("expected a rate such as 10/second or 2 mbytes/second");
        }
        boolean bytes = rate.group(2) != null;
        long amount = Long.parseLong(rate.group(1)) * (bytes ? SIZES.getOrDefault(rate.group(2), 1L) : 1);
        long burst = 0;
        if (words.accept("burst")) {
            burst = words.number(Literals.MAX_32_BITS, "burst");
            String unit = words.keyword("the burst's unit");
            if (bytes ? !SIZES.containsKey(unit) : !unit.equals("packets")) {
                throw new InputException("the burst's unit does not fit the rate's");
            }
            burst *= SIZES.getOrDefault(unit, 1L);
        }
        // A bucket of bytes holds one period's worth besides the burst.
        Condition under = new Condition.UnderRate(
                name,
                amount,
                PERIODS.getOrDefault(rate.group(3), 1L),
                bytes ? amount + burst : burst == 0 ? DEFAULT_BURST : burst,
                bytes,
                grouping);
        return over ? Condition.not(under) : under;
    }

    /** Reads what follows {@code ct count}. */
    static Condition connections(Cursor words, String name, Grouping grouping) {
        boolean over = words.accept("over");
        Condition above = new Condition.ConnectionsAbove(name, words.number(Literals.MAX_32_BITS, "count"), grouping);
        return over ? above : Condition.not(above);
    }

    /** Reads the braces of a meter, or of {@code add}, {@code update} or {@code delete}; {@code set} is null for a meter. */
    static void perKey(RuleDraft rule, String verb, String name, @Nullable NamedSet set, Cursor words) {
        List<Selector.Masked> key = Selector.concatenation(words);
        key.forEach(part -> part.selector().implied().accept(rule));
        if (!rule.applies()) {
            return;
        }
        Grouping grouping = grouping(key);
        boolean counted = false;
        while (words.hasNext()) {
            if (words.accept("timeout", "comment")) {
                words.skip(1);
            } else if (words.accept("limit")) {
                rule.testShared(limit(words, name, grouping), false);
                counted = true;
            } else if (words.accept("ct")) {
                words.expect("count");
                rule.testShared(connections(words, name, grouping), false);
                counted = true;
            } else {
                words.expect("counter");
            }
        }
        if (set != null && !counted) {
            DynamicSet members = new DynamicSet(name, set.lifetimeSeconds(), grouping);
            rule.perform(verb.equals("delete") ? members.delete() : members.add(verb.equals("update")));
        }
    }

    static Grouping grouping(List<Selector.Masked> key) {
        int[] bits = new int[2];
        boolean[] ports = new boolean[2];
        for (Selector.Masked part : key) {
            Selector field = part.selector();
            int side = field.isDestination() ? 1 : 0;
            Address mask =
                    field.isAddress() && !part.mask().isEmpty() ? Literals.address(Relation.only(part.mask())) : null;
            if (field.isAddress() && (mask == null || mask.isPrefixMask())) {
                bits[side] = mask == null ? Grouping.ALL_BITS : mask.bitCount();
            } else if (field.isPort() && part.mask().isEmpty()) {
                ports[side] = true;
            } else {
                throw new InputException("counts are kept by address and port, not by " + Tokens.quote(field.name()));
            }
        }
        return new Grouping(bits[0], bits[1], ports[0], ports[1]);
    }

    /** Notes in each set which rules add to it, since a rule that tests it may come before them. */
    static void noteWriters(NftablesTable table, List<Token> rule, int depth) {
        for (Cursor words = new Cursor(rule); words.hasNext() && depth < Limits.MAX_CHAIN_DEPTH; words.skip(1)) {
            NamedSet set = words.token(1).keyword().startsWith("@")
                    ? table.sets.get(words.token(1).text().substring(1))
                    : null;
            List<Statement> block = words.token(2).block();
            if (set != null
                    && block != null
                    && Set.of("add", "update", "delete").contains(words.peek())) {
                boolean deletes = words.peek().equals("delete");
                set.attempt(
                        block.isEmpty() ? Place.at(0) : block.getFirst().place(),
                        () -> noteWriter(set, deletes, Cursor.inside(block)));
            } else if (words.token(1).block() != null && Set.of("jump", "goto").contains(words.peek())) {
                Objects.requireNonNull(words.token(1).block())
                        .forEach(inner -> noteWriters(table, inner.tokens(), depth + 1));
            }
        }
    }

    private static void noteWriter(NamedSet set, boolean deletes, Cursor words) {
        long timeout = 0;
        for (; words.hasNext(); words.skip(1)) {
            if (words.peek().equals("timeout")) {
                timeout = NamedSet.seconds(words.token(1).keyword());
            } else if (words.peek().equals("limit")
                    || words.peek().equals("count")
                    || (deletes && !set.elements.isEmpty())) {
                throw new InputException(
                        "a set cannot be tested if rules keep counts in it, or delete members that the file lists");
            }
        }
        if (!deletes) {
            set.timeoutsOfRules.add(timeout);
        }
    }
}
