package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Recent.Verb;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The matches that count packets or connections. One instance reads one IP version of a file. */
final class RateMatches {
    private static final Map<String, Long> UNITS = Map.of("second", 1L, "minute", 60L, "hour", 3600L, "day", 86_400L);
    private static final long DEFAULT_BURST = 5;
    private static final long MAX_BURST = 1_000_000;

    /** The kernel keeps the time between two packets as a whole number of these parts of a second. */
    private static final long LIMIT_SCALE = 10_000;

    private record Rate(long amount, long seconds) {
        static Rate parse(String text) {
            int slash = text.indexOf('/');
            String amount = Tokens.before(text, "/");
            String unit = slash < 0 ? "second" : Tokens.lower(text.substring(slash + 1));
            List<String> units = UNITS.keySet().stream()
                    .filter(each -> each.startsWith(unit))
                    .toList();
            if (units.size() != 1 || !amount.matches("[1-9]\\d{0,8}")) {
                throw new InputException("rate " + Tokens.quote(text)
                        + " is not a count of packets for each second, minute, hour or day");
            }
            return new Rate(Long.parseLong(amount), Objects.requireNonNull(UNITS.get(units.getFirst())));
        }
    }

    private final Map<String, Extension> hashTables = new HashMap<>();

    /** Takes each hashlimit in the file's order. The first of a name makes the table, whose settings then hold for all. */
    void expect(Extension hashlimit) {
        hashTables.putIfAbsent(hashlimit.oneOf("hashlimit-name").value(), hashlimit);
    }

    static void limit(Extension match, String name, RuleDraft rule) {
        Rate rate = Rate.parse(match.value("limit", "3/hour"));
        long interval = LIMIT_SCALE * rate.seconds() / rate.amount();
        if (interval > 0 && interval * rate.amount() != LIMIT_SCALE * rate.seconds()) {
            rate = new Rate(LIMIT_SCALE, interval);
        }
        long burst = match.number("limit-burst", DEFAULT_BURST, MAX_BURST);
        rule.test(
                new Condition.UnderRate(
                        name,
                        rate.amount(),
                        rate.seconds(),
                        burst == 0 ? DEFAULT_BURST : burst,
                        false,
                        Grouping.TOGETHER),
                false);
    }

    void hashlimit(Extension match, RuleDraft rule) {
        Option bound = match.oneOf("hashlimit-upto", "hashlimit-above");
        String name = match.oneOf("hashlimit-name").value();
        Condition under = buckets(hashTables.getOrDefault(name, match), rule);
        if (!under.equals(buckets(match, rule))) {
            rule.warn("an earlier hashlimit is also named " + Tokens.quote(name)
                    + ", and its settings hold, as in the kernel");
        }
        rule.testShared(under, bound.negated() != bound.name().endsWith("above"));
    }

    private static Condition buckets(Extension match, RuleDraft rule) {
        Rate rate = Rate.parse(match.oneOf("hashlimit-upto", "hashlimit-above").value());
        List<String> mode = Tokens.split(Tokens.lower(match.value("hashlimit-mode", "")), ",");
        if (!Set.of("srcip", "dstip", "srcport", "dstport").containsAll(mode)) {
            throw new InputException("--hashlimit-mode takes srcip, dstip, srcport and dstport");
        }
        int bits = rule.family().addressBits();
        Grouping grouping = new Grouping(
                mode.contains("srcip") ? (int) match.number("hashlimit-srcmask", bits, bits) : 0,
                mode.contains("dstip") ? (int) match.number("hashlimit-dstmask", bits, bits) : 0,
                mode.contains("srcport"),
                mode.contains("dstport"));
        String name = match.oneOf("hashlimit-name").value();
        return new Condition.UnderRate(
                name + suffix(rule),
                rate.amount(),
                rate.seconds(),
                Math.max(1, match.number("hashlimit-burst", DEFAULT_BURST, MAX_BURST)),
                false,
                grouping);
    }

    /** Each IP version has tables of its own. */
    private static String suffix(RuleDraft rule) {
        return rule.family() == Family.IPV4 ? "" : "/ipv6";
    }

    static void recent(Extension match, RuleDraft rule) {
        Option verb = match.oneOf("set", "rcheck", "update", "remove");
        int bits = Grouping.ALL_BITS;
        if (match.has("mask")) {
            Address mask = Literals.address(match.value("mask", ""));
            if (!mask.isPrefixMask()) {
                throw new InputException("--mask " + mask + " is not a subnet mask");
            }
            bits = mask.bitCount() == mask.family().addressBits() ? bits : mask.bitCount();
        }
        rule.test(
                new Condition.Recent(
                        match.value("name", "DEFAULT"),
                        verb.name().equals("rcheck")
                                ? Verb.CHECK
                                : Verb.valueOf(verb.name().toUpperCase(Locale.ROOT)),
                        verb.negated(),
                        match.number("seconds", 0, Literals.MAX_32_BITS),
                        (int) match.number("hitcount", 0, Condition.Recent.MAX_HITS),
                        byAddress(match.has("rdest"), bits),
                        match.has("rttl")),
                false);
    }

    static void connlimit(Extension match, String name, RuleDraft rule) {
        Option bound = match.oneOf("connlimit-above", "connlimit-upto");
        int bits = rule.family().addressBits();
        Grouping grouping = byAddress(match.has("connlimit-daddr"), (int) match.number("connlimit-mask", bits, bits));
        long count = Literals.number(bound.value(), Literals.MAX_32_BITS, "--" + bound.name());
        rule.test(
                new Condition.ConnectionsAbove(name + suffix(rule), count, grouping),
                bound.negated() != bound.name().endsWith("upto"));
    }

    private static Grouping byAddress(boolean destination, int bits) {
        return new Grouping(destination ? 0 : bits, destination ? bits : 0, false, false);
    }
}
