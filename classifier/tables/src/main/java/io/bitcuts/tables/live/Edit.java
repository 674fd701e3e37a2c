package io.bitcuts.tables.live;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.model.RuleSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One insert or delete, as a user asks for it.
 *
 * @param inserted the new rule's text, or null for a delete
 */
public record Edit(int position, @Nullable String inserted) {
    public static Edit insert(int position, String rule) {
        return new Edit(position, rule);
    }

    public static Edit delete(int position) {
        return new Edit(position, null);
    }

    /** The revision that follows from this edit. Refuses one that does not parse or cannot be exact. */
    public RuleList applyTo(RuleList rules) {
        return applyTo(rules, warning -> {});
    }

    /** As {@link #applyTo(RuleList)}, passing on what the parser has to say of an inserted rule. */
    public RuleList applyTo(RuleList rules, Consumer<String> warnings) {
        if (inserted == null) {
            return rules.delete(position);
        }
        if (inserted.strip().lines().count() > 1) {
            throw new InputException("insert takes one rule on one line; load a file for more");
        }
        RuleSet single = RuleLine.parse(
                "the rule", inserted, Format.named(rules.format()), rules::hasRulesFor, rules.defaultAction());
        single.warnings().forEach(warnings);
        return rules.insert(position, single);
    }
}
