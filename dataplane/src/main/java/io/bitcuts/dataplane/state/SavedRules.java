package io.bitcuts.dataplane.state;

import io.bitcuts.tables.live.RuleList;

/**
 * One direction's running rules, and where they stand against the user's file.
 *
 * @param fileDigest the digest of the rule file when it was last loaded, or empty if there was none
 * @param editsSinceLoad the inserts and deletes since the rules were last replaced as a whole
 */
public record SavedRules(RuleList rules, String fileDigest, long editsSinceLoad) {
    public SavedRules edited(RuleList next) {
        return new SavedRules(next, fileDigest, editsSinceLoad + 1);
    }
}
