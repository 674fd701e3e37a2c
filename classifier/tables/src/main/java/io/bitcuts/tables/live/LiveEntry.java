package io.bitcuts.tables.live;

import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * An entry of a {@link RuleList}. Later revisions hold the same object for as long as its rule stays.
 *
 * @param verdict has the rule's slot in place of its number
 * @param since the revision that brought it
 */
public record LiveEntry(Box box, int verdict, @Nullable Guard guard, long since) {
    int slot() {
        return Verdict.rule(verdict);
    }

    Entry bySlot() {
        return new Entry(box, verdict, guard);
    }
}
