package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Chain;
import io.bitcuts.rules.format.chains.ChainRule;
import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads one rule. Bad syntax is thrown at once. A condition that cannot be honoured is only noted, since it does no
 * harm on a rule that is out of reach or decides nothing.
 */
final class RuleParser {
    private static final int NO_PROTOCOL = -1;

    private final RuleDraft rule;
    private final Family family;
    private final Ipsets sets;
    private final RateMatches rates;
    private int protocol = NO_PROTOCOL;

    RuleParser(RuleDraft rule, Ipsets sets, RateMatches rates) {
        this.rule = rule;
        this.family = rule.family();
        this.sets = sets;
        this.rates = rates;
    }

    /** Whether {@code -4} or {@code -6} gives the rule to the other IP version. */
    static boolean isForeign(RuleWords words, Family family) {
        return words.core.has(family == Family.IPV4 ? "ipv6" : "ipv4");
    }

    /** {@code chains} finds a chain of the rule's table by name. */
    ChainRule read(RuleWords words, Function<String, @Nullable Chain> chains) {
        words.core.options.forEach(option -> attempt(() -> core(option)));
        for (int at = 0; at < words.matches.size(); at++) {
            Extension match = words.matches.get(at);
            int position = at;
            attempt(() ->
                    match(match, words.implied.contains(match), () -> rule.ownName(words.specification, position)));
        }
        Chain callee = words.target == null ? null : chains.apply(words.targetName);
        Target target = words.target == null ? Target.NONE : words.isGoto ? Target.GOTO : Target.JUMP;
        boolean explained = !words.matches.stream().allMatch(Extension::isKnown);
        if (words.target != null && callee == null) {
            try {
                if (words.isGoto) {
                    throw new InputException("chain " + Tokens.quote(words.targetName) + " has not been declared");
                }
                target = Targets.read(words.target, words.targetName, sets, rule);
            } catch (InputException cannot) {
                rule.refuse(String.valueOf(cannot.getMessage()));
                target = Target.DROP;
                explained = true;
            }
        }
        if (!explained && !words.unknownOptions.isEmpty() && !(target == Target.NONE && ownsUnknownOptions(words))) {
            rule.refuse(
                    "option " + Tokens.quote(words.unknownOptions.getFirst()) + " is unknown or cannot be honoured");
        }
        return rule.finish(target, callee);
    }

    /** Options are of no account where the target's effect is not reproduced. */
    private static boolean ownsUnknownOptions(RuleWords words) {
        return words.target != null
                && words.unknownAreTheTargets
                && !Set.of("MARK", "CONNMARK", "CT", "SET").contains(words.target.name);
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (InputException cannot) {
            rule.refuse(String.valueOf(cannot.getMessage()));
        }
    }

    private void core(Option option) {
        switch (option.name()) {
            case "source" -> addresses(option, family.sourceField(), rule);
            case "destination" -> addresses(option, family.destinationField(), rule);
            case "protocol" -> protocol(option.value(), option.negated());
            case "in-interface", "out-interface" -> {
                boolean prefix = option.value().endsWith("+");
                String name = option.value().substring(0, option.value().length() - (prefix ? 1 : 0));
                rule.key()
                        .require(HostFacts.isInterface(rule, option.name().startsWith("o"), name, prefix)
                                != option.negated());
            }
            case "fragment" -> {
                if (family == Family.IPV6) {
                    throw new InputException("-f belongs to IPv4");
                }
                rule.key().requireLaterFragment(!option.negated());
            }
            default -> {}
        }
    }

    static void addresses(Option option, int field, RuleDraft rule) {
        List<Network> networks = Tokens.split(option.value(), ",").stream()
                .map(each -> network(each, rule.family()))
                .toList();
        if (networks.isEmpty() || (option.negated() && networks.size() > 1)) {
            throw new InputException(
                    "expected one address, or several without '!', not " + Tokens.quote(option.value()));
        }
        rule.key().require(Literals.boxes(rule.family(), networks, field), option.negated());
    }

    /** iptables fills a short network such as 10/8 with zeros, and reads no address before /0. */
    private static Network network(String text, Family family) {
        if (text.equals("0/0") || text.equalsIgnoreCase("any/0")) {
            return Network.any(family);
        }
        String address = Tokens.before(text, "/");
        int parts = address.length() < text.length() && address.matches("\\d+(\\.\\d+){0,2}")
                ? Tokens.split(address, ".").size()
                : 4;
        return Literals.network(address + ".0".repeat(4 - parts) + text.substring(address.length()));
    }

    private void protocol(String name, boolean negated) {
        int number = name.equalsIgnoreCase("all") || name.equalsIgnoreCase("ip")
                ? 0
                : Protocols.NAMES.parse(Literals.unambiguous(name));
        protocol = negated ? NO_PROTOCOL : number;
        // Unlike the other extension headers, this one can match under the nft back end.
        if (family == Family.IPV6 && number == Protocols.AUTHENTICATION_HEADER) {
            rule.test(Condition.hasHeader(number), negated);
            return;
        }
        rule.key().require(number == 0 ? Box.all(family) : Boxes.protocol(family, number), negated);
        if (negated) {
            rule.key().requireKnownProtocol();
        } else if (family == Family.IPV6 && number != 0 && Protocols.IPV6_EXTENSION_HEADERS.contains(number)) {
            rule.key().require(List.of(), false);
            rule.warn("-p never matches an IPv6 extension header, here or in the kernel");
        }
    }

    private void match(Extension match, boolean implied, Supplier<String> ownName) {
        switch (match.name) {
            case "comment", "nfacct" -> {}
            case "tcp", "udp", "udplite", "sctp", "dccp", "icmp", "icmp6", "icmpv6", "multiport" ->
                new TransportOptions(rule, protocol).read(match, implied);
            case "iprange" -> match.options.forEach(this::range);
            case "limit" -> RateMatches.limit(match, ownName.get(), rule);
            case "connlimit" -> RateMatches.connlimit(match, ownName.get(), rule);
            case "hashlimit" -> rates.hashlimit(match, rule);
            case "recent" -> RateMatches.recent(match, rule);
            case "time" -> TimeMatch.read(match, rule);
            case "set" -> {
                Option set = match.oneOf("match-set");
                sets.require(
                        rule,
                        set.value(),
                        Tokens.split(Tokens.lower(set.values().getLast()), ","),
                        set.negated());
            }
            default -> {
                if (!FieldMatches.read(match, rule) && !HostMatches.read(match, rule)) {
                    throw new InputException(
                            Tokens.quote("-m " + match.name) + " cannot be honoured: " + reason(match.name));
                }
            }
        }
    }

    private void range(Option option) {
        int field = option.name().startsWith("s") ? family.sourceField() : family.destinationField();
        String text = option.value();
        Family own = family;
        Literals.boxes(own, Literals.networks(text), field);
        rule.key().require(() -> Literals.boxes(own, Literals.networks(text), field), option.negated());
    }

    private static String reason(String match) {
        return switch (match) {
            case "string", "u32", "bpf", "ipp2p", "layer7" -> "the payload is not read";
            case "statistic", "quota", "connbytes", "rateest" -> "no such count is kept";
            case "socket", "cgroup", "cpu", "devgroup", "realm" -> "it asks the host, not the packet";
            default -> "it is not among the matches that are read";
        };
    }
}
