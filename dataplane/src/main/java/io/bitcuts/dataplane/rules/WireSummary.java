package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says in a few lines what each direction does with IPv4, IPv6 and other frames. */
public final class WireSummary {
    private WireSummary() {}

    public static List<String> lines(Directions<RuleSet> rules, List<PortSpec> ports, EngineOptions options) {
        List<String> lines = new ArrayList<>();
        for (Direction direction : rules.owners()) {
            RuleSet own = rules.get(direction);
            lines.add(heading(direction, rules.shared(), ports) + ": IPv4 " + fate(own, Family.IPV4) + "; IPv6 "
                    + fate(own, Family.IPV6));
        }
        lines.add("other frames: ARP " + fate(options.arp()) + "; link control (STP, LACP, LLDP, IS-IS) "
                + fate(options.linkControl()) + "; the rest " + fate(options.nonIp()));
        return lines;
    }

    private static String heading(Direction direction, boolean shared, List<PortSpec> ports) {
        if (ports.size() == 1) {
            return direction.toString();
        }
        return shared
                ? "both directions, by the same rules (see --reverse)"
                : direction + ", from "
                        + IntStream.range(0, ports.size())
                                .filter(port -> Direction.ofPort(port) == direction)
                                .mapToObj(port -> ports.get(port).toString())
                                .collect(Collectors.joining(" and "));
    }

    private static String fate(RuleSet rules, Family family) {
        List<Entry> whole = rules.entries(Space.whole(family));
        Action rest = whole.stream()
                .filter(WireSummary::takesAll)
                .findFirst()
                .map(Entry::action)
                .orElse(rules.defaultAction());
        List<Entry> exceptions = Stream.of(whole, rules.entries(Space.laterFragments(family)))
                .flatMap(WireSummary::reachable)
                .filter(entry -> entry.guard() == null || !entry.guard().neverHolds())
                .toList();
        boolean neighbours = !rest.passes() && exceptions.stream().anyMatch(WireSummary::passesNeighbours);
        String otherwise = fate(rest) + (neighbours ? " except neighbour discovery" : "");

        if (exceptions.stream()
                .allMatch(entry -> entry.action().passes() == rest.passes() || passesNeighbours(entry))) {
            return "all " + otherwise;
        }
        long count = exceptions.stream()
                .mapToInt(Entry::rule)
                .filter(rule -> rule != Verdict.NO_RULE)
                .distinct()
                .count();
        return "by " + Text.count(count, "rule") + ", otherwise " + otherwise;
    }

    private static Stream<Entry> reachable(List<Entry> entries) {
        return entries.stream()
                .limit(entries.stream().takeWhile(entry -> !takesAll(entry)).count() + 1);
    }

    private static boolean takesAll(Entry entry) {
        return entry.guard() == null && entry.box().covers(Box.all(entry.box().family()));
    }

    /** The exception that the formats themselves make. */
    private static boolean passesNeighbours(Entry entry) {
        return entry.rule() == Verdict.NO_RULE
                && entry.action().passes()
                && entry.box().low(entry.box().family().protocolField()) == Transport.ICMPV6;
    }

    private static String fate(Action action) {
        return action.passes() ? "permitted" : "denied";
    }
}
