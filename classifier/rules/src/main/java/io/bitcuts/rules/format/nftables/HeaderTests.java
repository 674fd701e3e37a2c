package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.nftables.Relation.Notation;
import io.bitcuts.rules.format.nftables.Relation.Values;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Turns a comparison of a header's field into boxes, or into a step of the guard. */
final class HeaderTests {
    static final Condition UNTAGGED = Condition.between(Field.VLAN, Field.UNTAGGED, Field.UNTAGGED);
    static final Notation ETHER_TYPE =
            Notation.named("Ethernet type", 0xFFFF, "ip=2048 arp=2054 vlan=8021q=33024 ip6=34525 8021ad=34984");

    private static final int VLAN_TAG = 0x8100;
    private static final int BYTE_VALUES = 256;
    private static final Notation PORT = new Notation(PortRange.MAX_PORT, Literals::port, false);

    private HeaderTests() {}

    static BiConsumer<RuleDraft, Relation> address(boolean destination) {
        return (rule, test) -> {
            Family family = rule.family();
            List<Network> networks = test.values().stream()
                    .flatMap(terms -> networks(Relation.only(terms), test, family).stream())
                    .toList();
            // What is below a bound is what is not from it up.
            boolean negated = test.orders() ? test.operator().length() == 1 : test.negated();
            rule.key()
                    .require(
                            Literals.boxes(
                                    family, networks, destination ? family.destinationField() : family.sourceField()),
                            negated);
        };
    }

    private static List<Network> networks(String text, Relation test, Family family) {
        if (test.operator().equals("!") || (test.orders() && !test.mask().isEmpty())) {
            throw new InputException("an address cannot be compared in this way");
        }
        if (!test.mask().isEmpty()) {
            Address value = Literals.address(text);
            Network network = new Network(value, Literals.address(Relation.only(test.mask())));
            return network.value().equals(value) ? List.of(network) : List.of();
        }
        Network all = Network.any(family);
        return switch (test.operator()) {
            case "<=", ">" -> Network.range(all.value(), Literals.address(text));
            case ">=", "<" -> Network.range(Literals.address(text), all.last());
            default -> Literals.networks(text);
        };
    }

    static BiConsumer<RuleDraft, Relation> port(boolean destination) {
        return (rule, test) -> {
            Values values = test.numbers(PORT);
            if (values.mask() != PORT.max()) {
                throw new InputException("a mask on a port cannot be honoured");
            }
            List<PortRange> ranges = values.spans().stream()
                    .map(span -> new PortRange((int) span.low(), (int) span.high()))
                    .toList();
            Family family = rule.family();
            rule.key()
                    .require(
                            Boxes.ports(
                                    family,
                                    destination ? family.destinationPortField() : family.sourcePortField(),
                                    values.negated() ? PortRange.complement(ranges) : PortRange.merged(ranges)),
                            false);
        };
    }

    static BiConsumer<RuleDraft, Relation> detail(Notation type, int shift) {
        return (rule, test) -> requireByte(rule, rule.family().detailField(), shift, test.numbers(type));
    }

    static void protocol(RuleDraft rule, Relation test) {
        Values values = test.numbers(Selectors.PROTOCOL);
        requireByte(rule, rule.family().protocolField(), 0, values);
        if (rule.family() == Family.IPV6
                && Protocols.IPV6_EXTENSION_HEADERS.stream().anyMatch(values::holds)) {
            rule.key().requireKnownProtocol();
        }
    }

    /** The fixed header's own field, which is the protocol only where no extension header comes between. */
    static void nextHeader(RuleDraft rule, Relation test) {
        Values values = test.numbers(Selectors.PROTOCOL);
        if (Protocols.IPV6_EXTENSION_HEADERS.stream().noneMatch(values::holds)) {
            requireByte(rule, rule.family().protocolField(), 0, values);
        }
        guard(Field.NEXT_HEADER, Selectors.PROTOCOL, 1, 0).accept(rule, test);
    }

    private static void requireByte(RuleDraft rule, int field, int shift, Values values) {
        Values positive = new Values(values.mask(), values.spans(), false);
        List<Box> boxes = new ArrayList<>();
        cover(
                positive,
                0,
                0,
                (value, mask) -> boxes.add(Box.all(rule.family()).withBits(field, value << shift, mask << shift)));
        rule.key().require(boxes, values.negated());
    }

    /** Gives values under masks that make up the matching bytes, by fixing one bit after another from the top. */
    private static void cover(Values values, long value, long fixed, BiConsumer<Long, Long> found) {
        long open = values.mask() & ~fixed;
        long[] counts = new long[2];
        IntStream.range(0, BYTE_VALUES)
                .filter(each -> (each & ~open) == value)
                .forEach(each -> counts[values.holds(each) ? 1 : 0]++);
        if (counts[0] == 0) {
            found.accept(value, fixed);
        } else if (counts[1] > 0) {
            long bit = Long.highestOneBit(open);
            cover(values, value, fixed | bit, found);
            cover(values, value | bit, fixed | bit, found);
        }
    }

    /** The guard's field is the rule's number times a power of two, plus an offset. */
    static BiConsumer<RuleDraft, Relation> guard(Field field, Notation type, long factor, long offset) {
        return (rule, test) -> {
            Values values = test.numbers(type);
            if (offset != 0 && values.mask() != type.max()) {
                throw new InputException("a mask on this field cannot be honoured");
            }
            List<Span> spans = values.spans().stream()
                    .filter(span -> span.high() * factor + offset >= 0)
                    .map(span -> new Span(Math.max(0, span.low() * factor + offset), span.high() * factor + offset))
                    .toList();
            rule.test(new Condition.Within(field, offset != 0 ? -1 : values.mask() * factor, spans), values.negated());
        };
    }

    static int etherTypeOf(Family family) {
        return family == Family.IPV4 ? 0x0800 : 0x86DD;
    }

    static void etherType(RuleDraft rule, Relation test) {
        Values values = test.numbers(ETHER_TYPE);
        boolean untagged = values.holds(etherTypeOf(rule.family()));
        if (untagged == values.holds(VLAN_TAG)) {
            rule.key().require(untagged);
        } else {
            rule.test(UNTAGGED, !untagged);
        }
    }
}
