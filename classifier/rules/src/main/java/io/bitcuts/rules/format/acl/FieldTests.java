package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a rule's tests of header fields beyond the five. */
final class FieldTests {
    private static final Names PRECEDENCE = new Names(
            "precedence",
            7,
            "routine=0 priority=1 immediate=2 flash=3 flash-override=4 critical=5 internet=6 network=7");
    private static final Names TOS =
            new Names("TOS", 15, "normal=0 min-monetary-cost=1 max-reliability=2 max-throughput=4 min-delay=8");
    private static final Names TTL = new Names("TTL", 255, "");
    private static final Names LENGTH = new Names("length", 65_535, "");
    private static final Names HEADERS =
            new Names("header", 0, "hbh=hop-by-hop=0 routing=43 auth=authen=51 dest-option=destopts=60");
    private static final int VLAN_BITS = 0xFFF;

    private FieldTests() {}

    /** Takes one test if the next word starts one. */
    static @Nullable Condition read(Tokens words, Family family) {
        String word = words.peek();
        Integer header = HEADERS.find(word);
        if (header == null
                && !Keywords.among(word, "dscp precedence tos ttl hop-limit packet-length vlan option routing-type")) {
            return null;
        }
        if (family == Family.IPV4 && (header != null || word.equals("routing-type"))) {
            throw new InputException(Tokens.quote(word) + " tests an extension header, which only IPv6 has");
        }
        words.next(word);
        return header != null
                ? Condition.hasHeader(header)
                : switch (word) {
                    case "dscp" -> bits(words, Field.TOS, Protocols.DSCP, 63, 2);
                    case "precedence" -> bits(words, Field.TOS, PRECEDENCE, 7, 5);
                    case "tos" -> bits(words, Field.TOS, TOS, 15, 1);
                    case "ttl", "hop-limit" -> bits(words, Field.TTL, TTL, 255, 0);
                    case "packet-length" -> bits(words, Field.LENGTH, LENGTH, 65_535, 0);
                    case "routing-type" ->
                        Condition.masked(
                                Field.ROUTING_TYPE, Numbers.parse(words.next("a type"), 255, "routing type"), -1);
                    case "vlan" -> vlan(words);
                    default -> anyOptions(words);
                };
    }

    /** Reads a value, or an operator and its values, of some bits of a field. */
    private static Condition bits(Tokens words, Field field, Names names, int max, int shift) {
        List<PortRange> ranges = RouterPorts.isOperator(words.peek())
                ? RouterPorts.compare(words, max, "value", names::parse, word -> names.find(word) != null)
                : List.of(PortRange.of(names.parse(words.next("a value"))));
        List<Span> spans = ranges.stream()
                .filter(range -> range.low() <= max)
                .map(range -> new Span(
                        (long) range.low() << shift,
                        (long)
                                        (field == Field.LENGTH && range.high() == max
                                                ? Integer.MAX_VALUE
                                                : Math.min(range.high(), max))
                                << shift))
                .toList();
        return new Condition.Within(field, shift == 0 ? -1 : (long) max << shift, spans);
    }

    /** Arista gives a wildcard mask after the number. */
    private static Condition vlan(Tokens words) {
        long number = Numbers.parse(words.next("a VLAN"), VLAN_BITS, "VLAN");
        long wildcard = words.peek().startsWith("0x") ? Numbers.parse(words.next("a mask"), VLAN_BITS, "VLAN mask") : 0;
        return Condition.masked(Field.VLAN, number, Field.UNTAGGED | (VLAN_BITS & ~wildcard));
    }

    private static Condition anyOptions(Tokens words) {
        if (!words.accept("any-options")) {
            throw new InputException(
                    "'option' cannot be honoured but as 'option any-options': IP options are not told apart");
        }
        return Condition.between(Field.OPTION_BYTES, 1, 40);
    }
}
