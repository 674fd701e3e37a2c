package io.bitcuts.rules.check;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import java.util.List;

/** Finds rules that deny IPv6's neighbour discovery, without which no IPv6 packet finds its way across a wire. */
public final class NeighbourDiscovery {
    private static final int SOLICITATION = 135;
    private static final int ADVERTISEMENT = 136;
    private static final long LINK_LOCAL = 0xFE80L << 48;
    private static final long LINK_MULTICAST = 0xFF02L << 48;
    private static final long SOLICITED_NODE = 0x1_FF00_0002L;

    /** Between link-local addresses, which every link has. */
    private static final List<Key> EXCHANGE = List.of(
            Key.ipv6(LINK_LOCAL, 1, LINK_MULTICAST, SOLICITED_NODE, icmp(SOLICITATION)),
            Key.ipv6(LINK_LOCAL, 2, LINK_LOCAL, 1, icmp(ADVERTISEMENT)));

    private NeighbourDiscovery() {}

    private static long icmp(int type) {
        return Transport.of(0, 0, Transport.ICMPV6, type << Byte.SIZE);
    }

    /** Whether an entry with this IPv6 box can bear on the {@link #warnings}. */
    public static boolean concerns(Box box) {
        return box.matches(EXCHANGE.getFirst()) || box.matches(EXCHANGE.getLast());
    }

    /** Says nothing of rules that are for IPv4 alone and deny the rest, as they have no IPv6 to break. */
    public static List<String> warnings(Directions<RuleSet> rules) {
        boolean speakOfIpv6 = rules.distinct().stream()
                .anyMatch(own -> !own.entries(Space.IPV6).isEmpty());
        if (!speakOfIpv6 && !rules.forward().defaultAction().passes()) {
            return List.of();
        }
        return rules.owners().stream()
                .flatMap(direction -> EXCHANGE.stream()
                        .map(key -> verdict(rules.get(direction), key))
                        .filter(verdict -> !Verdict.action(verdict).passes())
                        .limit(1)
                        .map(verdict -> warning(rules, direction, Verdict.rule(verdict))))
                .toList();
    }

    /** A guarded permit is taken to hold and a guarded deny to fail, so that only a certain denial is reported. */
    private static int verdict(RuleSet rules, Key key) {
        return rules.entries(Space.IPV6).stream()
                .filter(entry -> entry.box().matches(key))
                .filter(entry -> entry.guard() == null
                        || entry.action().passes() && !entry.guard().neverHolds())
                .findFirst()
                .map(Entry::verdict)
                .orElse(Verdict.of(Verdict.NO_RULE, rules.defaultAction()));
    }

    private static String warning(Directions<RuleSet> all, Direction direction, int rule) {
        RuleSet rules = all.get(direction);
        return rules.name() + ": " + (rule == Verdict.NO_RULE ? "the default action" : "rule " + rule)
                + " denies neighbour discovery" + (all.shared() ? "" : " in the " + direction + " direction")
                + ", so IPv6 cannot cross the wire; permit ICMPv6 types 135 and 136 first";
    }
}
