package io.bitcuts.reports.result;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule whose frames did not get their verdict.
 *
 * @param rule the rule's number from 1, or 0 where the default action or an implied entry decides
 * @param line the rule's line in its file, or 0
 * @param text the rule as written
 * @param action what should have happened
 * @param header one of the headers concerned
 * @param frames how many frames it happened to
 * @param direction {@code forward} or {@code reverse}
 */
public record WrongVerdicts(
        int rule,
        int line,
        String text,
        String action,
        String header,
        long frames,
        @Nullable String direction) {
    private static final int MOST_LISTED = 10;

    /** The few with the most frames, the worst first. */
    public static List<WrongVerdicts> worst(Stream<WrongVerdicts> findings) {
        return findings.sorted(Comparator.comparingLong(finding -> -finding.frames()))
                .limit(MOST_LISTED)
                .toList();
    }

    public WrongVerdicts plus(long moreFrames) {
        return new WrongVerdicts(rule, line, text, action, header, frames + moreFrames, direction);
    }

    /** What follows the rule's number in a sentence. */
    public String inReverse() {
        return "reverse".equals(direction) ? " in reverse" : "";
    }
}
