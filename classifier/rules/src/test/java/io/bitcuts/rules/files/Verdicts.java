package io.bitcuts.rules.files;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.trace.Traces;
import java.util.Objects;

/** Asks rule sets about trace lines. An answer reads "3 permit", or "0 deny" where no rule decides. */
public final class Verdicts {
    private Verdicts() {}

    public static RuleSet parse(String text) {
        return RuleFiles.parse("f", text, ReadOptions.DEFAULTS);
    }

    public static String of(RuleSet rules, String header) {
        Key key = Traces.parse(header);
        return in(rules, Space.whole(key.family()), key);
    }

    public static String ofLaterFragment(RuleSet rules, String header) {
        Key key = Traces.parse(header);
        return in(rules, Space.laterFragments(key.family()), key);
    }

    private static String in(RuleSet rules, Space space, Key key) {
        for (Entry entry : rules.entries(space)) {
            if (entry.box().matches(key)) {
                return entry.rule() + " " + entry.action();
            }
        }
        return "0 " + rules.defaultAction();
    }

    public static String refusal(String text) {
        return refusal(text, ReadOptions.DEFAULTS);
    }

    public static String refusal(String text, ReadOptions options) {
        InputException refusal = catchThrowableOfType(InputException.class, () -> RuleFiles.parse("f", text, options));
        return Objects.requireNonNull(refusal, "the text was accepted").getMessage();
    }
}
