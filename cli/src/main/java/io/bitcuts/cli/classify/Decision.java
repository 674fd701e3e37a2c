package io.bitcuts.cli.classify;

import io.bitcuts.dataplane.connections.Playback;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.KeyText;
import org.jspecify.annotations.Nullable;

/**
 * What one input got.
 *
 * @param rule {@link Verdict#NO_RULE} where no rule decided, and then {@code reason} says why; otherwise that is empty
 * @param state null where connections are not tracked
 */
record Decision(
        Parsed input,
        Direction direction,
        int rule,
        Action action,
        String reason,
        @Nullable ConnectionState state) {
    static Decision of(Parsed.Keyless input, Direction direction) {
        return new Decision(
                input,
                direction,
                Verdict.NO_RULE,
                input.defaultAction(),
                input.reason().toString(),
                null);
    }

    static Decision of(Parsed input, Direction direction, Playback.Outcome outcome, RuleSet rules) {
        int verdict = outcome.verdict();
        Action action = Verdict.action(verdict);
        if (verdict < 0) {
            String reason =
                    outcome.denial() == null ? "connection" : outcome.denial().toString();
            return new Decision(input, direction, Verdict.NO_RULE, action, reason, outcome.state());
        }
        String reason = action.equals(rules.defaultAction()) ? "default" : "implicit";
        int rule = Verdict.rule(verdict);
        return new Decision(input, direction, rule, action, rule == Verdict.NO_RULE ? reason : "", outcome.state());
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
