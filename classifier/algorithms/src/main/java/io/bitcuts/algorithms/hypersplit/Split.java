package io.bitcuts.algorithms.hypersplit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * HyperSplit's weighted segment-balanced heuristic. The rules' bounds part a field into segments, each weighed by the
 * rules over it. The field of least mean weight is split where half of its weight lies on either side.
 *
 * @param threshold the greatest value of the lower child
 */
record Split(int field, long threshold, double meanWeight) {
    /** The best split, or null if all rules have the same bounds. */
    static @Nullable Split choose(RangeRules rules) {
        Split best = null;
        for (int field = 0; field < rules.fields(); field++) {
            Split split = of(rules, field);
            if (split != null && (best == null || split.meanWeight < best.meanWeight)) {
                best = split;
            }
        }
        return best;
    }

    private static @Nullable Split of(RangeRules rules, int field) {
        // Each bound is a value, then a bit that is set where a rule starts and clear just past its end.
        long[] bounds = new long[2 * rules.size()];
        for (int rule = 0; rule < rules.size(); rule++) {
            bounds[rule] = rules.low(rule, field) << 1 | 1;
            bounds[rules.size() + rule] = (rules.high(rule, field) + 1) << 1;
        }
        Arrays.sort(bounds);
        long[] ends = new long[bounds.length];
        long[] weightsUpTo = new long[bounds.length];
        int segments = 0;
        long total = 0;
        int weight = 0;
        for (int at = 0; at + 1 < bounds.length; at++) {
            weight += (bounds[at] & 1) == 1 ? 1 : -1;
            if (bounds[at] >>> 1 != bounds[at + 1] >>> 1) {
                total += weight;
                weightsUpTo[segments] = total;
                ends[segments++] = (bounds[at + 1] >>> 1) - 1;
            }
        }
        if (segments < 2) {
            return null;
        }
        int middle = 0;
        while (middle + 2 < segments && weightsUpTo[middle] + weightsUpTo[middle + 1] < total) {
            middle++;
        }
        return new Split(field, ends[middle], (double) total / segments);
    }
}
