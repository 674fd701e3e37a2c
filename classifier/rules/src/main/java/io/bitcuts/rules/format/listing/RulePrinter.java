package io.bitcuts.rules.format.listing;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.iptables.IptablesFile;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Network;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;

/**
 * Writes a rule set as a file that loads with the same verdicts and numbers. A rule's own text is used only where
 * reading it back has shown that it means the same out of its first context.
 */
public final class RulePrinter {
    private static final Space[] SPACES = Space.values();

    private static final int MEMBERS_PER_LINE = 6;

    private final RuleSet rules;
    private final Format syntax;
    private final StringBuilder text = new StringBuilder();

    /** For each space, how many of its entries the text stands for so far. */
    private final int[] written = new int[SPACES.length];

    private RulePrinter(RuleSet rules) {
        this.rules = rules;
        this.syntax = Format.named(rules.format());
    }

    /** What {@link ListingFile} reads. */
    public static String listing(RuleSet rules) {
        RulePrinter printer = new RulePrinter(rules);
        boolean plain = rules.sets().isEmpty()
                && rules.conditions().findAny().isEmpty()
                && rules.rules().stream().allMatch(rule -> !rule.steers() || IptablesFile.showsJump(rule.text()))
                && !Set.of(Format.NFTABLES, Format.IPSET).contains(printer.syntax);
        printer.text
                .append(ListingFile.MAGIC + " ")
                .append(plain ? ListingFile.PLAIN_VERSION : ListingFile.VERSION)
                .append('\n');
        printer.text.append("syntax ").append(printer.syntax).append('\n');
        printer.text.append("default ").append(rules.defaultAction()).append('\n');
        new TreeMap<>(rules.sets()).forEach(printer::writeSet);
        printer.writeEntriesUpTo(0);
        for (int number = 1; number <= rules.rules().size(); number++) {
            boolean steers = !plain && rules.rule(number).steers();
            printer.text.append(
                    steers ? ListingFile.STEERING_RULE + " " : printer.takeEntriesOfText(number) ? "" : "rule ");
            printer.text.append(rules.rule(number).text()).append('\n');
            printer.writeEntriesUpTo(number);
        }
        return printer.text.toString();
    }

    private void writeSet(String name, AddressSet set) {
        Iterator<Network> members = set.members().iterator();
        do {
            text.append("set ").append(GuardText.encode(name));
            for (int count = 0; count < MEMBERS_PER_LINE && members.hasNext(); count++) {
                Network member = members.next();
                text.append(' ')
                        .append(member.value())
                        .append('/')
                        .append(member.mask().bitCount());
            }
            text.append('\n');
        } while (members.hasNext());
    }

    /** Whether the rule's text alone gives the entries that come next, which then count as written. */
    private boolean takeEntriesOfText(int number) {
        RuleSet single;
        try {
            single = RuleLine.parse("rule", rules.rule(number).text(), syntax);
        } catch (InputException needsItsContext) {
            return false;
        }
        for (Space space : SPACES) {
            List<Entry> all = rules.entries(space);
            int at = written[space.ordinal()];
            for (Entry entry : single.entries(space)) {
                if (at == all.size() || !all.get(at++).equals(entry.withRule(number))) {
                    return false;
                }
            }
        }
        for (Space space : SPACES) {
            written[space.ordinal()] += single.entries(space).size();
        }
        return true;
    }

    /** Spells out the next entries, up to the first of a rule that is not written yet. */
    private void writeEntriesUpTo(int number) {
        for (Space space : SPACES) {
            List<Entry> all = rules.entries(space);
            int at = written[space.ordinal()];
            while (at < all.size() && all.get(at).rule() <= number) {
                new MatchLine(space, all.get(at++)).appendTo(text, number);
            }
            written[space.ordinal()] = at;
        }
    }
}
