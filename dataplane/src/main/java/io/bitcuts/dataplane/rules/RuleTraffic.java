package io.bitcuts.dataplane.rules;

import java.util.List;

/**
 * What rules have decided, since they arrived or in a window of time. Bytes include the FCS.
 *
 * @param seconds the length of the window, or 0 if there is none
 * @param noRule what the default action and the format's implied entries decided
 * @param removedRules what rules decided that are no longer there; zero in a window
 */
public record RuleTraffic(long revision, double seconds, List<OfRule> rules, Sum noRule, Sum removedRules) {
    /** @param id stays with the rule while edits change its position */
    public record OfRule(int position, int id, String text, long packets, long bytes) {}

    public record Sum(long packets, long bytes) {}
}
