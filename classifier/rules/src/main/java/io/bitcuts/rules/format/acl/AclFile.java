package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the chosen access lists of a file: at most one for each IP version. */
public final class AclFile {
    private static final int SEQUENCE_STEP = 10;
    private static final List<String> IMPLICIT_IPV6_PERMITS = List.of("nd-na", "nd-ns");

    /** A rule in waiting. It is numbered by its place in the file, but matched in the order of its sequence number. */
    private record Numbered(int number, long sequence, Rule rule) {}

    private final RuleCollector rules;
    private final Messages messages;

    private AclFile(RuleCollector rules) {
        this.rules = rules;
        this.messages = rules.messages();
    }

    public static boolean recognizes(String text) {
        ConfigLine line = ConfigLine.of(Messages.NO_LINE, text);
        return line.isEntry() || line.heading() != null || line.numberedList() != null || line.isAsaEntry();
    }

    /** {@code names} is one name, or an IPv4 and an IPv6 list's with a comma between them. */
    public static RuleSet read(StoredLines lines, @Nullable String names, RuleCollector rules) {
        List<AccessList> found = ConfigScanner.scan(lines, rules.messages());
        ListChoice.choose(found, names, rules.messages()).forEach(new AclFile(rules)::add);
        return rules.finish(Action.DENY);
    }

    /** Adds a rule on its own. If it shows no IP version, it applies to {@code unmarked}. */
    public static void addRule(String text, Set<Family> unmarked, RuleCollector rules) {
        AclWords words = AclWords.of(text);
        if (words.sequence().isPresent()) {
            rules.messages().warn(Messages.NO_LINE, "the sequence number of a single rule has no effect");
        }
        Family shown = words.family();
        int number = rules.addRule(1, text);
        boolean ios = Tokens.lower(text).startsWith("access-list");
        new AclFile(rules).addEntries(words, shown != null ? Set.of(shown) : unmarked, ios, Messages.NO_LINE, number);
    }

    private void add(AccessList list) {
        list.faults().forEach(fault -> messages.error(fault.line(), fault.cause()));
        Set<Family> shown = EnumSet.noneOf(Family.class);
        List<Numbered> ordered = inMatchOrder(list, shown);
        if (ordered.isEmpty() && list.family() != null) {
            messages.throwIfErrors();
            messages.error(
                    list.line(),
                    "access list " + Tokens.quote(list.name())
                            + " has no rules, and routers differ on what it then does; add 'permit' or 'deny' for all");
        }
        Set<Family> families =
                list.family() != null ? Set.of(list.family()) : shown.isEmpty() ? Set.of(Family.IPV4) : shown;
        for (Numbered next : ordered) {
            int line = next.rule().line();
            messages.attempt(line, () -> {
                AclWords words = AclWords.of(next.rule().text());
                Family own = words.family();
                if (own != null && !families.contains(own)) {
                    throw new InputException(
                            own == Family.IPV4 ? "an IPv4 rule in an IPv6 list" : "an IPv6 rule in an IPv4 list");
                }
                addEntries(words, own != null ? Set.of(own) : families, list.ios(), line, next.number());
            });
        }
        if (families.contains(Family.IPV6)) {
            permitNeighbourDiscovery();
        }
    }

    private List<Numbered> inMatchOrder(AccessList list, Set<Family> shown) {
        List<Numbered> ordered = new ArrayList<>();
        long[] highest = {0};
        for (Rule rule : list.lines()) {
            messages.attempt(rule.line(), () -> {
                AclWords words = AclWords.of(rule.text());
                if (words.isRemark()) {
                    highest[0] = Math.max(highest[0], words.sequence().orElse(0));
                    return;
                }
                Family family = words.family();
                if (family != null) {
                    shown.add(family);
                }
                long sequence = words.sequence().orElse(highest[0] + SEQUENCE_STEP);
                highest[0] = Math.max(highest[0], sequence);
                ordered.add(new Numbered(rules.addRule(rule.line(), rule.text()), sequence, rule));
            });
        }
        ordered.sort(Comparator.comparingLong(Numbered::sequence));
        for (int at = 1; at < ordered.size(); at++) {
            Numbered earlier = ordered.get(at - 1);
            if (ordered.get(at).sequence() == earlier.sequence()) {
                messages.error(
                        ordered.get(at).rule().line(),
                        "sequence number " + earlier.sequence() + " is taken by line "
                                + earlier.rule().line());
            }
        }
        return ordered;
    }

    private void addEntries(AclWords words, Set<Family> families, boolean ios, int line, int number) {
        // The two ICMPs number their messages differently, so among rules for both versions each has its own name.
        boolean icmpOfIpv4 = families.size() > 1 && words.words().contains("icmp");
        for (Family family : icmpOfIpv4 ? Set.of(Family.IPV4) : families) {
            new AclRule(words, family, ios, warning -> messages.warn(line, warning)).addTo(rules, number);
        }
    }

    /** Fragments are left to the implicit deny, since neighbour discovery may not use them (RFC 6980). */
    private void permitNeighbourDiscovery() {
        for (String name : IMPLICIT_IPV6_PERMITS) {
            rules.add(
                    Space.IPV6,
                    new Entry(
                            RouterIcmp.of(Family.IPV6)
                                    .parse(name)
                                    .intersection(Boxes.protocol(Family.IPV6, Transport.ICMPV6)),
                            Verdict.NO_RULE,
                            Action.PERMIT));
        }
    }
}
