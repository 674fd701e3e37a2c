package io.bitcuts.rules.format.listing;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;

/**
 * One entry, spelled out. It belongs to the latest rule unless it names another, where 0 is none.
 *
 * <pre>
 * match PACKETS ACTION SOURCE DESTINATION LOW-HIGH LOW-HIGH PROTOCOL/MASK DETAIL/MASK [rule N] [if GUARD]
 * </pre>
 */
record MatchLine(Space space, Entry entry) {
    static final String KEYWORD = "match";

    private static final List<String> SPACE_NAMES = List.of("ipv4", "ipv6", "ipv4-fragment", "ipv6-fragment");
    private static final String FORWARD = "forward:";

    /** Reads what follows the keyword. */
    static MatchLine parse(Tokens words, int latestRule) {
        String spaceName = Tokens.lower(words.next("the kind of packet"));
        if (!SPACE_NAMES.contains(spaceName)) {
            throw new InputException(Tokens.quote(spaceName) + " is not one of " + String.join(", ", SPACE_NAMES));
        }
        Space space = Space.values()[SPACE_NAMES.indexOf(spaceName)];
        Family family = space.family();
        Action action = parseAction(words.next("an action"));
        Box box = parseNetwork(words.next("a source"), family).asSource(Box.all(family));
        box = parseNetwork(words.next("a destination"), family).asDestination(box);
        for (int field = family.sourcePortField(); field < family.fields(); field++) {
            box = parseField(words.next(family.isPort(field) ? "a range of ports" : "a value and mask"), box, field);
        }
        int rule = words.accept("rule") ? Numbers.parseInt(words.next("a number"), latestRule, "rule") : latestRule;
        Guard guard = words.accept("if") ? GuardText.parse(words) : null;
        words.expectEnd();
        return new MatchLine(space, new Entry(box, rule, action, guard));
    }

    static Action parseAction(String word) {
        String name = Tokens.lower(word);
        if (name.startsWith(FORWARD)) {
            return Action.forward(Numbers.parseInt(name.substring(FORWARD.length()), Action.MAX_FORWARD_PORT, "port"));
        }
        return switch (name) {
            case "permit" -> Action.PERMIT;
            case "deny" -> Action.DENY;
            default -> throw new InputException(Tokens.quote(word) + " is not permit, deny or forward:N");
        };
    }

    private static Network parseNetwork(String word, Family family) {
        Network network = Network.parse(word);
        if (network.family() != family) {
            throw new InputException(Tokens.quote(word) + " is of the other IP version");
        }
        return network;
    }

    private static Box parseField(String word, Box box, int field) {
        boolean port = box.family().isPort(field);
        String[] pair = word.split(port ? "-" : "/", -1);
        if (pair.length != 2) {
            throw new InputException(Tokens.quote(word) + " is not " + (port ? "LOW-HIGH" : "VALUE/MASK"));
        }
        int max = (int) box.family().fieldMax(field);
        int first = Numbers.parseInt(pair[0], max, port ? "port" : "value");
        int second = Numbers.parseInt(pair[1], max, port ? "port" : "mask");
        if (!port) {
            return box.withBits(field, first, second);
        }
        PortRange range = new PortRange(first, second);
        return box.withRange(field, range.low(), range.high());
    }

    void appendTo(StringBuilder text, int latestRule) {
        Box box = entry.box();
        Family family = box.family();
        text.append("  ").append(KEYWORD).append(' ').append(SPACE_NAMES.get(space.ordinal()));
        text.append(' ').append(entry.action());
        Key values = Key.ofFields(family, box::low);
        Key masks = Key.ofFields(family, box::fixedBits);
        for (int field : new int[] {family.sourceField(), family.destinationField()}) {
            Address mask = Address.of(masks, field);
            text.append(' ').append(Address.of(values, field)).append('/');
            text.append(mask.isPrefixMask() ? Integer.toString(mask.bitCount()) : mask.toString());
        }
        for (int field = family.sourcePortField(); field < family.fields(); field++) {
            text.append(' ').append(box.low(field));
            text.append(family.isPort(field) ? "-" + box.high(field) : "/0x" + Long.toHexString(box.fixedBits(field)));
        }
        if (entry.rule() != latestRule || entry.rule() == Verdict.NO_RULE) {
            text.append(" rule ").append(entry.rule());
        }
        if (entry.guard() != null) {
            text.append(" if ").append(entry.guard());
        }
        text.append('\n');
    }
}
