package io.bitcuts.algorithms.hypersplit;

import io.bitcuts.algorithms.common.Ranges;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.Arrays;
import java.util.List;

/**
 * The rules of a node as ranges clipped to its region, without those that an earlier one covers there. A mask that is
 * no prefix stands here as its bounding range, and the leaf tests it exactly.
 */
final class RangeRules {
    /** Pruning compares pairs, so in a larger node it waits for the children. */
    private static final int MAX_PRUNED_RULES = 512;

    /** Bounds are a low and a high for each field. Rules that a split leaves whole are shared with the parent. */
    private static final class RangeRule {
        private final int position;
        private final Box box;
        private final boolean fillsItsBounds;
        private final long[] bounds;

        RangeRule(int position, Box box, boolean fillsItsBounds, long[] bounds) {
            this.position = position;
            this.box = box;
            this.fillsItsBounds = fillsItsBounds;
            this.bounds = bounds;
        }

        RangeRule clipped(int field, long low, long high) {
            if (bounds[2 * field] >= low && bounds[2 * field + 1] <= high) {
                return this;
            }
            long[] clipped = bounds.clone();
            clipped[2 * field] = Math.max(low, bounds[2 * field]);
            clipped[2 * field + 1] = Math.min(high, bounds[2 * field + 1]);
            return new RangeRule(position, box, fillsItsBounds, clipped);
        }

        boolean covers(RangeRule other) {
            for (int at = 0; at < bounds.length; at += 2) {
                if (bounds[at] > other.bounds[at] || bounds[at + 1] < other.bounds[at + 1]) {
                    return false;
                }
            }
            return fillsItsBounds || box.covers(other.box);
        }
    }

    private final int fields;
    private final RangeRule[] rules;

    private RangeRules(int fields, RangeRule[] candidates, int count) {
        int kept = 0;
        for (int index = 0; index < count; index++) {
            int earlier = count > MAX_PRUNED_RULES ? kept : 0;
            while (earlier < kept && !candidates[earlier].covers(candidates[index])) {
                earlier++;
            }
            if (earlier == kept) {
                candidates[kept++] = candidates[index];
            }
        }
        this.fields = fields;
        this.rules = Arrays.copyOf(candidates, kept);
    }

    static RangeRules of(Family family, List<Box> boxes) {
        RangeRule[] rules = new RangeRule[boxes.size()];
        Arrays.setAll(rules, position -> rule(position, boxes.get(position)));
        return new RangeRules(family.fields(), rules, rules.length);
    }

    private static RangeRule rule(int position, Box box) {
        Family family = box.family();
        long[] bounds = new long[2 * family.fields()];
        boolean fills = true;
        for (int field = 0; field < family.fields(); field++) {
            bounds[2 * field] = box.low(field);
            bounds[2 * field + 1] = box.high(field);
            fills &= Ranges.isExact(box, field);
        }
        return new RangeRule(position, box, fills, bounds);
    }

    RangeRules within(int field, long low, long high) {
        RangeRule[] inside = new RangeRule[rules.length];
        int count = 0;
        for (int rule = 0; rule < rules.length; rule++) {
            if (low(rule, field) <= high && high(rule, field) >= low) {
                inside[count++] = rules[rule].clipped(field, low, high);
            }
        }
        return new RangeRules(fields, inside, count);
    }

    int fields() {
        return fields;
    }

    int size() {
        return rules.length;
    }

    long low(int rule, int field) {
        return rules[rule].bounds[2 * field];
    }

    long high(int rule, int field) {
        return rules[rule].bounds[2 * field + 1];
    }

    int[] positions() {
        return Arrays.stream(rules).mapToInt(rule -> rule.position).toArray();
    }
}
