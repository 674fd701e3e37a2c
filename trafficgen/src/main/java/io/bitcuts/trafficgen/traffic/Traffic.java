package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The headers of one direction, in sending order, and what decides their verdicts.
 *
 * @param name the traffic's name, or its file's
 * @param states the connection states that a header's frames may have
 * @param leaves how many leaves the table has, or 0 for traffic that does not come from a table
 * @param unreachableLeaves those of them that no real frame was found to reach
 * @param notes what the user should be told once
 */
public record Traffic(
        String name,
        ExpectedVerdicts expected,
        List<Key> keys,
        Function<Key, Set<ConnectionState>> states,
        long leaves,
        long unreachableLeaves,
        List<String> notes) {
    private static final Set<ConnectionState> NEW = Set.of(ConnectionState.NEW);

    /** Shuffles the keys, which real frames must be able to carry. */
    public static Traffic of(String name, RuleSet rules, List<Key> keys, long seed) {
        return new Traffic(
                name, new ExpectedVerdicts(rules, false), FlowShuffle.shuffle(keys, seed), key -> NEW, 0, 0, List.of());
    }

    Traffic withOrigin(long allLeaves, long unreachable, List<String> newNotes) {
        return new Traffic(name, expected, keys, states, allLeaves, unreachable, List.copyOf(newNotes));
    }

    /** The directions as a device sees them together, if it tracks connections. */
    public static List<Traffic> tracked(List<Traffic> directions, boolean stateful) {
        if (!stateful && directions.stream().noneMatch(each -> each.expected.tracks())) {
            return directions;
        }
        FlowStates states = new FlowStates(directions.stream().flatMap(each -> each.keys.stream()));
        return directions.stream()
                .map(each -> new Traffic(
                        each.name,
                        new ExpectedVerdicts(each.rules(), stateful),
                        each.keys,
                        states,
                        each.leaves,
                        each.unreachableLeaves,
                        each.notes))
                .toList();
    }

    /** The replies to these headers, under the rules of the other direction. */
    public Traffic mirrored(RuleSet otherRules) {
        List<Key> replies = keys.stream().map(Traffic::mirrored).toList();
        return new Traffic(name, new ExpectedVerdicts(otherRules, false), replies, states, 0, 0, List.of());
    }

    /** With its addresses and its ports swapped. */
    public static Key mirrored(Key key) {
        Family family = key.family();
        int pieces = family.destinationField() - family.sourceField();
        return Key.ofFields(family, field -> {
            if (field < family.sourcePortField()) {
                return key.field((field + pieces) % (2 * pieces));
            }
            return key.field(
                    family.isPort(field) ? family.sourcePortField() + family.destinationPortField() - field : field);
        });
    }

    public RuleSet rules() {
        return expected.rules();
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

    /** The verdict of each of these headers, when they are sent in this order and layout. */
    int[] verdicts(int[] headers, FrameLayout layout) {
        List<Key> sent = Arrays.stream(headers).mapToObj(keys::get).toList();
        FrameWriter writer = new FrameWriter(layout, Stamp.BLANK);
        return expected.of(sent, slot -> new SentFields(layout, writer.ipBytes(sent.get(slot), slot)), states);
    }

    /** The share of the headers that a right filter is sure to let through. */
    public double passingShare(FrameLayout layout) {
        int[] verdicts = verdicts(IntStream.range(0, size()).toArray(), layout);
        return (double) Arrays.stream(verdicts).filter(ExpectedVerdicts::passes).count() / size();
    }
}
