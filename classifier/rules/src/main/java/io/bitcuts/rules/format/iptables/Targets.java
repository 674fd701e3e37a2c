package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.Variable;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The targets that are not chains. */
final class Targets {
    private static final long ALL = Literals.MAX_32_BITS;

    private static final Set<String> OF_ONE_CHAIN = Set.copyOf(Tokens.split("""
            ACCEPT DROP REJECT TARPIT LOG NFLOG ULOG AUDIT TRACE MARK NOTRACK CT CONNMARK SET HMARK TTL HL TOS DSCP ECN
            TCPMSS TCPOPTSTRIP CHECKSUM CLASSIFY LED IDLETIMER TEE SECMARK CONNSECMARK RATEEST FLOWOFFLOAD
            NETFLOW ACCOUNT IMQ LOGMARK IPMARK DNAT SNAT MASQUERADE REDIRECT
            """, ""));

    private Targets() {}

    /** Whether a word is a target's name, which no chain may have, and not RETURN. */
    static boolean staysInChain(String name) {
        return OF_ONE_CHAIN.contains(name);
    }

    /** Adds the target's effect to the rule, or throws why it cannot be honoured. */
    static Target read(Extension target, String written, Ipsets sets, RuleDraft rule) {
        return switch (target.name) {
            case "ACCEPT" -> Target.ACCEPT;
            case "DROP" -> Target.DROP;
            case "RETURN" -> Target.RETURN;
            case "REJECT", "TARPIT" -> {
                rule.warn(target.name + " denies, but no reply is sent");
                yield Target.DROP;
            }
            default -> {
                effect(target, written, sets, rule);
                yield Target.NONE;
            }
        };
    }

    private static void effect(Extension target, String written, Ipsets sets, RuleDraft rule) {
        switch (target.name) {
            case "LOG", "NFLOG", "ULOG", "AUDIT", "TRACE" -> {}
            case "MARK" -> rule.perform(mark(target.oneOf("set-mark", "set-xmark", "and-mark", "or-mark", "xor-mark")));
            case "NOTRACK" -> HostFacts.untrack(rule);
            case "CT" -> {
                if (target.has("notrack")) {
                    HostFacts.untrack(rule);
                } else {
                    rule.warn("there are no connection helpers, so target 'CT' has no effect");
                }
            }
            case "CONNMARK" -> {
                if (target.has("restore-mark")) {
                    HostFacts.requireConnection(rule);
                    rule.perform(
                            new Condition.SetMark(target.number("nfmask", ALL, ALL), HostFacts.connectionMark(rule)));
                } else {
                    rule.changes(Variable.CONNECTION_MARK);
                }
            }
            case "SET" -> changeSets(target, sets, rule);
            case "HMARK", "IPMARK" -> rule.changes(Variable.MARK);
            case "TTL", "HL" -> unreproduced(target, Variable.TTL, rule);
            case "TOS", "DSCP", "ECN" -> unreproduced(target, Variable.TOS, rule);
            case "TCPMSS",
                    "TCPOPTSTRIP",
                    "CHECKSUM",
                    "CLASSIFY",
                    "LED",
                    "IDLETIMER",
                    "TEE",
                    "SECMARK",
                    "CONNSECMARK",
                    "RATEEST",
                    "FLOWOFFLOAD",
                    "NETFLOW",
                    "ACCOUNT",
                    "IMQ",
                    "LOGMARK" -> unreproduced(target, null, rule);
            default ->
                throw new InputException("target " + Tokens.quote(written)
                        + " is neither a declared chain nor a target that can be honoured");
        }
    }

    private static void changeSets(Extension target, Ipsets sets, RuleDraft rule) {
        for (String verb : List.of("add-set", "del-set")) {
            Option option = target.find(verb);
            if (option != null
                    && !sets.change(
                            rule,
                            option.value(),
                            Tokens.lower(option.values().getLast()),
                            verb.equals("add-set"),
                            target.has("exist"))) {
                unreproduced(target, Variable.set(option.value()), rule);
            }
        }
    }

    private static void unreproduced(Extension target, @Nullable Variable changed, RuleDraft rule) {
        rule.warn("target " + Tokens.quote(target.name) + " decides nothing, and its effect is not reproduced");
        if (changed != null) {
            rule.changes(changed);
        }
    }

    private static Condition mark(Option option) {
        Masked bits = Masked.parse(option.value(), ALL);
        return switch (option.name()) {
            case "set-mark" -> new Condition.SetMark(bits.mask() | bits.value(), bits.value());
            case "and-mark" -> new Condition.SetMark(~bits.value() & ALL, 0);
            case "or-mark" -> new Condition.SetMark(bits.value(), bits.value());
            case "xor-mark" -> new Condition.SetMark(0, bits.value());
            default -> new Condition.SetMark(bits.mask(), bits.value());
        };
    }
}
