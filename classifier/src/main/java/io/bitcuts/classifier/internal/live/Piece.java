package io.bitcuts.classifier.internal.live;

import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.rule.Verdict;

/**
 * An entry of a {@link RuleList}. Later revisions hold the same object for as long as its rule stays.
 *
 * @param verdict has the rule's slot in place of its number
 * @param since the revision that brought it
 */
record Piece(Box box, int verdict, long since) {
    int slot() {
        return Verdict.rule(verdict);
    }
}
