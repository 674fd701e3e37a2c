package io.bitcuts.dataplane.rules;

import io.bitcuts.rules.header.Box;
import io.bitcuts.text.Text;
import io.bitcuts.rules.header.Transport;
import java.util.HashSet;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.stream.IntStream;
import java.util.stream.Collectors;
import java.util.BitSet;
import java.util.Set;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Verdict;
import java.util.List;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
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
                : direction + ", from " + IntStream.range(0, ports.size())
                        .filter(port -> Direction.ofPort(port) == direction)
                        .mapToObj(port -> ports.get(port).toString())
                        .collect(Collectors.joining(" and "));
    }

    private static String fate(RuleSet rules, Family family) {
        Box everything = Box.all(family);
        Action rest = rules.defaultAction();
        BitSet numbers = new BitSet();
        Set<Boolean> outcomes = new HashSet<>();
        boolean neighbours = false;
        for (Entry entry : rules.entries(Space.whole(family))) {
            if (entry.guard() == null && entry.box().covers(everything)) {
                rest = entry.action();
                break;
            } else if (entry.rule() == Verdict.NO_RULE && entry.box().low(family.protocolField()) == Transport.ICMPV6) {
                neighbours |= entry.action().passes();
            } else if (entry.guard() == null || !entry.guard().neverHolds()) {
                numbers.set(entry.rule());
                outcomes.add(entry.action().passes());
            }
        }
        numbers.clear(Verdict.NO_RULE);
        String otherwise = fate(rest) + (neighbours && !rest.passes() ? " except neighbour discovery" : "");
        return outcomes.contains(!rest.passes())
                ? "by " + Text.count(numbers.cardinality(), "rule") + ", otherwise " + otherwise
                : "all " + otherwise;
    }

    private static String fate(Action action) {
        return action.passes() ? "permitted" : "denied";
    }
}
