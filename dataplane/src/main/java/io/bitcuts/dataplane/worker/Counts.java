package io.bitcuts.dataplane.worker;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What became of frames. A frame is counted once its fate is settled, so the sums hold at any moment.
 *
 * @param transmitted frames that a port took
 * @param dropped permitted frames that did not leave, under the name of every {@link Drop}
 * @param deniedBy denied frames: under {@link #BY_RULES}, or under the reason that they had no key
 * @param receivedBytes the sizes of the frames received, FCS included
 * @param arrived frames taken from the ports, counted apart from their fates; at rest it equals {@link #received}
 */
public record Counts(
        long transmitted, Map<String, Long> dropped, Map<String, Long> deniedBy, long receivedBytes, long arrived) {
    /** Denied by a rule or by the default action. */
    public static final String BY_RULES = "rules";

    public long received() {
        return permitted() + denied();
    }

    public long permitted() {
        return transmitted + sum(dropped);
    }

    public long denied() {
        return sum(deniedBy);
    }

    Counts plus(Counts other) {
        return new Counts(
                transmitted + other.transmitted,
                merged(dropped, other.dropped),
                merged(deniedBy, other.deniedBy),
                receivedBytes + other.receivedBytes,
                arrived + other.arrived);
    }

    private static long sum(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private static Map<String, Long> merged(Map<String, Long> first, Map<String, Long> second) {
        Map<String, Long> both = new LinkedHashMap<>(first);
        second.forEach((name, count) -> both.merge(name, count, Long::sum));
        return Collections.unmodifiableMap(both);
    }
}
