package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.leaves.BatchScan;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Headers in sending order, each with the verdict that the linear scan gives it.
 *
 * @param name the traffic's name, or its file's
 * @param leaves how many leaves the table has, or 0 for traffic that does not come from a table
 * @param unreachableLeaves those of them that no real frame was found to reach
 * @param notes what the user should be told once
 */
public record Traffic(
        String name,
        RuleSet rules,
        List<Key> keys,
        int[] verdicts,
        long leaves,
        long unreachableLeaves,
        List<String> notes) {

    /** Shuffles the keys, which real frames must be able to carry, and finds their verdicts. */
    public static Traffic of(String name, RuleSet rules, List<Key> keys, long seed) {
        List<Key> shuffled = FlowShuffle.shuffle(keys, seed);
        return new Traffic(name, rules, shuffled, BatchScan.verdicts(rules, shuffled), 0, 0, List.of());
    }

    Traffic withOrigin(long allLeaves, long unreachable, List<String> newNotes) {
        return new Traffic(name, rules, keys, verdicts, allLeaves, unreachable, List.copyOf(newNotes));
    }

    public int size() {
        return keys.size();
    }

    /** How many headers each protocol has. RFC 2544 asks a report to say so. */
    public Map<String, Long> protocols() {
        return keys.stream().collect(Collectors.groupingBy(Traffic::protocolOf, TreeMap::new, Collectors.counting()));
    }

    private static String protocolOf(Key key) {
        return (key.family() == Family.IPV4 ? "IPv4 " : "IPv6 ")
                + switch (Transport.protocol(key.transport())) {
                    case Transport.TCP -> "TCP";
                    case Transport.UDP -> "UDP";
                    case Transport.ICMP, Transport.ICMPV6 -> "ICMP";
                    default -> "other";
                };
    }

    /** Whether a right filter lets this header through. */
    public boolean passes(int header) {
        return Verdict.actionCode(verdicts[header]) != Action.DENY_CODE;
    }

    /** Whether the rules send some header to a numbered port, which need not be the opposite one. */
    public boolean forwardsByNumber() {
        for (int verdict : verdicts) {
            if (Verdict.actionCode(verdict) >= Action.FIRST_FORWARD_CODE) {
                return true;
            }
        }
        return false;
    }
}
