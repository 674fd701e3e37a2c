package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.text.Messages;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Which of INPUT, FORWARD and OUTPUT to read when the user has not said. */
public final class HookChoice {
    private HookChoice() {}

    /** Those that have rules or drop by policy. Where only the hooks around them do, the first that passes those. */
    public static List<Hook> inUse(Firewall firewall) {
        return hooks(firewall, base -> base.hasRules() || !base.policy().passes());
    }

    private static List<Hook> hooks(Firewall firewall, Predicate<BaseChain> counts) {
        Set<Hook> used = firewall.families().stream()
                .flatMap(family -> firewall.baseChains(family).stream())
                .filter(counts)
                .map(BaseChain::hook)
                .collect(Collectors.toSet());
        List<Hook> own = Hook.ROUTES.stream().filter(used::contains).toList();
        return !own.isEmpty()
                ? own
                : Hook.ROUTES.stream()
                        .filter(hook -> !Collections.disjoint(hook.way(), used))
                        .limit(1)
                        .toList();
    }

    /** The only one with rules, or else the only one in use. */
    static Hook only(Firewall firewall, Messages messages) {
        List<Hook> inUse = inUse(firewall);
        List<Hook> withRules = hooks(firewall, BaseChain::hasRules).stream()
                .filter(inUse::contains)
                .toList();
        List<Hook> choices = withRules.isEmpty() ? inUse : withRules;
        if (choices.size() != 1) {
            throw messages.fatal((withRules.isEmpty() ? "no built-in chain has" : names(choices) + " have")
                    + " rules; choose a chain with --chain");
        }
        Hook chosen = choices.getFirst();
        List<Hook> others = inUse.stream().filter(hook -> hook != chosen).toList();
        if (!others.isEmpty() || chosen == Hook.OUTPUT) {
            messages.warn(
                    Messages.NO_LINE,
                    chosen + " is read, since no other chain has rules"
                            + (others.isEmpty() ? "" : ", and the policy DROP of " + names(others) + " is not")
                            + "; --chain chooses");
        }
        return chosen;
    }

    private static String names(List<Hook> hooks) {
        return hooks.stream().map(Hook::name).collect(Collectors.joining(" and "));
    }
}
