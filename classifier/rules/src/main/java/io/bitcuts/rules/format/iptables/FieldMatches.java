package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;

/** The matches that compare a number of the packet beyond its key. */
final class FieldMatches {
    private static final Names TOS = new Names(
            "type of service",
            255,
            "normal-service=0 minimize-cost=2 maximize-reliability=4 maximize-throughput=8 minimize-delay=16");
    private static final Names HEADERS = new Names(
            "extension header",
            255,
            "hop=hop-by-hop=hbh=0 route=rt=ipv6-route=43 frag=ipv6-frag=44 auth=ah=51 dst=ipv6-opts=60");
    private static final int NAMED_TOS_BITS = 0x3F;
    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int FRAGMENT_OFFSET = 0x1FFF;
    private static final int DSCP_SHIFT = 2;

    private FieldMatches() {}

    /** False if the match is none of these. */
    static boolean read(Extension match, RuleDraft rule) {
        switch (match.name) {
            case "mark", "mac", "length", "tos", "dscp", "ttl", "hl" -> {
                if (match.options.isEmpty()) {
                    throw new InputException(Tokens.quote("-m " + match.name) + " needs an option");
                }
            }
            case "rt", "frag", "hbh", "dst" -> rule.test(Condition.hasHeader(ipv6Header(match, rule)), false);
            case "ah", "esp" -> rule.key().require(true);
            case "ipv6header" -> {
                anyHeaders(match, rule);
                return true;
            }
            default -> {
                return false;
            }
        }
        match.options.forEach(option -> rule.test(condition(option), option.negated()));
        return true;
    }

    private static int ipv6Header(Extension match, RuleDraft rule) {
        if (rule.family() != Family.IPV6) {
            throw new InputException(Tokens.quote("-m " + match.name) + " belongs to IPv6");
        }
        return HEADERS.parse(match.name);
    }

    private static void anyHeaders(Extension match, RuleDraft rule) {
        Option headers = match.oneOf("header");
        long bits = 0;
        for (String name : Tokens.split(headers.value(), ",")) {
            int header = HEADERS.parse(name);
            if (!match.has("soft") || !Protocols.IPV6_EXTENSION_HEADERS.contains(header)) {
                throw new InputException(
                        "'-m ipv6header' is honoured only with --soft, for the headers hop, dst, route, frag and auth");
            }
            bits |= Field.extensionBit(header);
        }
        rule.test(Condition.masked(Field.EXTENSION_HEADERS, bits, bits), headers.negated());
    }

    private static Condition condition(Option option) {
        return switch (option.name()) {
            case "mark" -> exactly(Field.MARK, Masked.parse(option.value(), Literals.MAX_32_BITS));
            case "mac-source" ->
                Condition.between(Field.SOURCE_MAC, Literals.mac(option.value()), Literals.mac(option.value()));
            case "length" -> range(Field.LENGTH, option.value(), 0xFFFF);
            case "tos" ->
                exactly(
                        Field.TOS,
                        TOS.find(option.value()) != null
                                ? new Masked(TOS.parse(option.value()), NAMED_TOS_BITS)
                                : Masked.parse(option.value(), 0xFF));
            case "dscp", "dscp-class" ->
                Condition.masked(
                        Field.TOS,
                        (long) Protocols.DSCP.parse(Literals.unambiguous(option.value())) << DSCP_SHIFT,
                        0xFC);
            case "ttl-eq", "hl-eq" -> Condition.between(Field.TTL, hops(option), hops(option));
            case "ttl-lt", "hl-lt" -> Condition.not(Condition.between(Field.TTL, hops(option), 0xFF));
            case "ttl-gt", "hl-gt" -> Condition.not(Condition.between(Field.TTL, 0, hops(option)));
            case "rt-type" -> range(Field.ROUTING_TYPE, option.value(), 0xFF);
            case "rt-segsleft" -> range(Field.SEGMENTS_LEFT, option.value(), Literals.MAX_32_BITS);
            case "fragfirst" -> Condition.masked(Field.FRAGMENT, 0, FRAGMENT_OFFSET);
            case "fragmore" -> Condition.masked(Field.FRAGMENT, MORE_FRAGMENTS, MORE_FRAGMENTS);
            case "fraglast" -> Condition.masked(Field.FRAGMENT, 0, MORE_FRAGMENTS);
            default -> {
                if (!option.value().equals("0:" + Literals.MAX_32_BITS)) {
                    throw new InputException("option '--" + option.name() + "' cannot be honoured");
                }
                yield Condition.hasHeader(HEADERS.parse("frag"));
            }
        };
    }

    private static long hops(Option option) {
        return Literals.number(option.value(), 0xFF, "--" + option.name());
    }

    /** A value with bits outside its mask equals nothing. */
    private static Condition exactly(Field field, Masked masked) {
        return new Condition.Within(field, masked.mask(), List.of(new Span(masked.value(), masked.value())));
    }

    private static Condition range(Field field, String text, long max) {
        int colon = text.indexOf(':');
        String low = colon < 0 ? text : text.substring(0, colon);
        String high = text.substring(colon + 1);
        return Condition.between(
                field,
                colon == 0 ? 0 : Literals.number(low, max, "the bound"),
                colon >= 0 && high.isEmpty() ? max : Literals.number(high, max, "the bound"));
    }
}
