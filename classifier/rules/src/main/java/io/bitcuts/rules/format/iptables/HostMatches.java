package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Facts;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;

/** The matches that ask the host or its connection tracker. */
final class HostMatches {
    private static final Set<String> ADDRESS_TYPES = Set.of(
            "unspec",
            "unicast",
            "local",
            "broadcast",
            "anycast",
            "multicast",
            "blackhole",
            "unreachable",
            "prohibit",
            "throw",
            "nat",
            "xresolve");

    private HostMatches() {}

    /** False if the match is none of these. */
    static boolean read(Extension match, RuleDraft rule) {
        // Without a socket or a bridge port, the kernel lets a packet match only if every option is negated.
        boolean allNegated = match.options.stream().allMatch(Option::negated);
        switch (match.name) {
            case "state", "conntrack" -> connection(match, rule);
            case "connmark" -> {
                Option mark = match.oneOf("mark");
                Masked masked = Masked.parse(mark.value(), Literals.MAX_32_BITS);
                boolean equal = (HostFacts.connectionMark(rule) & masked.mask()) == masked.value();
                HostFacts.require(rule, equal != mark.negated());
                HostFacts.requireConnection(rule);
            }
            case "addrtype" -> match.options.forEach(option -> addressType(option, rule));
            case "pkttype" -> frameKind(match.oneOf("pkt-type"), rule);
            case "rpfilter" -> HostFacts.require(rule, HostFacts.passesReversePath(rule) != match.has("invert"));
            case "policy" ->
                HostFacts.require(
                        rule,
                        HostFacts.isIpsec(rule) || match.value("pol", "ipsec").equalsIgnoreCase("none"));
            case "helper" -> HostFacts.require(rule, HostFacts.hasHelper(rule) || allNegated);
            case "physdev" -> HostFacts.require(rule, HostFacts.isBridged(rule) || allNegated);
            case "owner" -> {
                if (rule.facts.route() != Hook.FORWARD) {
                    throw new InputException("'-m owner' cannot be honoured: a frame does not show which user sent it");
                }
                rule.key().require(allNegated);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private static void connection(Extension match, RuleDraft rule) {
        Option state = match.find(match.name.equals("state") ? "state" : "ctstate");
        List<String> states = state == null ? List.of() : Facts.states(state.value());
        // A connection's first packet is the only one that is known to have the original addresses.
        boolean first = state != null && !state.negated() && states.equals(List.of("new"));
        // An ICMP error belongs to the connection that it quotes.
        boolean ownProtocol = state != null
                && !state.negated()
                && List.of("new", "established").containsAll(states);
        Family family = rule.family();
        int protocol = Protocols.NAMES.parse(Literals.unambiguous(match.value("ctproto", "tcp")));
        for (Option option : match.options) {
            if (option.name().endsWith("state")) {
                HostFacts.requireState(rule, Facts.states(option.value()), option.negated());
            } else if (option.name().equals("ctproto") && ownProtocol) {
                rule.key().require(Boxes.protocol(family, protocol), false);
            } else if (!first || (option.name().endsWith("port") && !match.has("ctproto"))) {
                throw new InputException("option '--" + option.name()
                        + "' is honoured only beside --ctstate NEW, and for a port --ctproto");
            } else {
                switch (option.name()) {
                    case "ctorigsrc" -> RuleParser.addresses(option, family.sourceField(), rule);
                    case "ctorigdst" -> RuleParser.addresses(option, family.destinationField(), rule);
                    case "ctorigsrcport" ->
                        new TransportOptions(rule, protocol).ports(option, family.sourcePortField());
                    default -> new TransportOptions(rule, protocol).ports(option, family.destinationPortField());
                }
            }
        }
    }

    private static void addressType(Option option, RuleDraft rule) {
        if (option.values().isEmpty()) {
            return;
        }
        List<String> types = Tokens.split(Tokens.lower(option.value()), ",");
        if (types.isEmpty()
                || !ADDRESS_TYPES.containsAll(types)
                || (rule.family() == Family.IPV6 && types.size() > 1)) {
            throw new InputException(
                    "address type " + Tokens.quote(option.value()) + " is unknown, or a list under IPv6");
        }
        // To ip6tables, the host's own addresses are unicast too.
        boolean wide = rule.family() == Family.IPV6 && types.contains("unicast");
        HostFacts.requireAddressType(
                rule, option.name().startsWith("d"), wide ? List.of("unicast", "local") : types, option.negated());
    }

    private static void frameKind(Option option, RuleDraft rule) {
        int kind = new Names("packet type", 3, "unicast=host=0 broadcast=bcast=1 multicast=mcast=2 otherhost=3")
                .parse(option.value());
        HostFacts.requireFrameKind(
                rule,
                (kind == 0) != option.negated(),
                (kind == 1) != option.negated(),
                (kind == 2) != option.negated());
    }
}
