package io.bitcuts.cli.classify;

import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.tables.policy.CompiledPolicy;

/**
 * What one input got.
 *
 * @param rule {@link Verdict#NO_RULE} where no rule decided, and then {@code reason} says why; otherwise that is empty
 */
record Decision(Parsed input, Direction direction, int rule, Action action, String reason) {
    static Decision of(Parsed input, Direction direction, CompiledPolicy policy) {
        return switch (input.under(policy)) {
            case Parsed.Keyless keyless ->
                new Decision(
                        keyless,
                        direction,
                        Verdict.NO_RULE,
                        keyless.defaultAction(),
                        keyless.reason().toString());
            case Parsed.Keyed keyed -> {
                int verdict = policy.decide(keyed.space(), keyed.key());
                Action action = Verdict.action(verdict);
                String reason = action.equals(policy.rules().defaultAction()) ? "default" : "implicit";
                yield new Decision(
                        keyed,
                        direction,
                        Verdict.rule(verdict),
                        action,
                        Verdict.rule(verdict) == Verdict.NO_RULE ? reason : "");
            }
        };
    }

    boolean byRule() {
        return rule != Verdict.NO_RULE;
    }

    /** Empty for a frame that has no key. */
    String header() {
        if (!(input instanceof Parsed.Keyed keyed)) {
            return "";
        }
        return KeyText.describe(keyed.key()) + (keyed.space().isLaterFragment() ? " later fragment" : "");
    }
}
