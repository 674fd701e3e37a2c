package io.bitcuts.algorithms.multibit;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rules field by field, as seen from within a cell that they all meet. */
final class Geometry {
    /** Comparing all pairs pays only in small nodes, which is also where hidden rules keep a node from being a leaf. */
    private static final int MAX_PAIRWISE = 96;

    private final Family family;
    private final long[][] lows;
    private final long[][] highs;
    /** The bits that a rule tests under a mask. None for a port. */
    private final long[][] masks;
    /** The fields that some rule narrows. */
    private final int[] usedFields;

    Geometry(Family family, List<Box> boxes) {
        this.family = family;
        lows = new long[family.fields()][boxes.size()];
        highs = new long[family.fields()][boxes.size()];
        masks = new long[family.fields()][boxes.size()];
        boolean[] used = new boolean[family.fields()];
        for (int field = 0; field < family.fields(); field++) {
            for (int rule = 0; rule < boxes.size(); rule++) {
                Box box = boxes.get(rule);
                lows[field][rule] = box.low(field);
                highs[field][rule] = box.high(field);
                masks[field][rule] = family.isPort(field) ? 0 : box.fixedBits(field);
                used[field] |= box.high(field) - box.low(field) < family.fieldMax(field);
            }
        }
        usedFields =
                IntStream.range(0, used.length).filter(field -> used[field]).toArray();
    }

    Family family() {
        return family;
    }

    int rules() {
        return lows[0].length;
    }

    int[] usedFields() {
        return usedFields;
    }

    /** A rule's least value inside the cell. */
    long low(int rule, int field, PrefixRegion cell) {
        long low = lows[field][rule];
        return masks[field][rule] == 0 ? Math.max(low, cell.low(field)) : cell.low(field) | low & cell.free(field);
    }

    long high(int rule, int field, PrefixRegion cell) {
        long high = highs[field][rule];
        return masks[field][rule] == 0 ? Math.min(high, cell.high(field)) : cell.low(field) | high & cell.free(field);
    }

    /** Whether a rule's mask allows a value in the given places. */
    boolean allows(int rule, int field, long value, long places) {
        return ((lows[field][rule] ^ value) & masks[field][rule] & places) == 0;
    }

    boolean spans(int rule, int field, PrefixRegion cell) {
        return high(rule, field, cell) - low(rule, field, cell) == cell.free(field);
    }

    /** The smallest cell around the rules' parts of a cell. No cut need be spent on the bits that they all share. */
    PrefixRegion shrink(int[] rules, PrefixRegion cell) {
        PrefixRegion shrunk = new PrefixRegion(cell.lows().clone(), cell.highs().clone());
        for (int field : usedFields) {
            long first = low(rules[0], field, cell);
            long differing = 0;
            for (int at = 0; at < rules.length && 2 * differing <= cell.free(field); at++) {
                differing |= low(rules[at], field, cell) ^ first | high(rules[at], field, cell) ^ first;
            }
            long free = differing == 0 ? 0 : 2 * Long.highestOneBit(differing) - 1;
            shrunk.lows()[field] = first & ~free;
            shrunk.highs()[field] = first | free;
        }
        return shrunk;
    }

    /** Drops rules that an earlier one hides inside the cell. */
    int[] prune(int[] rules, PrefixRegion cell) {
        int count = 0;
        while (count < rules.length && !fills(rules[count], cell)) {
            count++;
        }
        int[] kept = Arrays.copyOf(rules, Math.min(count + 1, rules.length));
        if (kept.length > MAX_PAIRWISE) {
            return kept;
        }
        count = 0;
        for (int rule : kept) {
            int earlier = 0;
            while (earlier < count && !covers(kept[earlier], rule, cell)) {
                earlier++;
            }
            if (earlier == count) {
                kept[count++] = rule;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    private boolean fills(int rule, PrefixRegion cell) {
        for (int field : usedFields) {
            if (!spans(rule, field, cell)) {
                return false;
            }
        }
        return true;
    }

    private boolean covers(int outer, int inner, PrefixRegion cell) {
        for (int field : usedFields) {
            long tested = masks[field][outer] & cell.free(field);
            boolean covered = family.isPort(field)
                    ? lows[field][outer] <= low(inner, field, cell) && highs[field][outer] >= high(inner, field, cell)
                    : ((lows[field][outer] ^ lows[field][inner] | ~masks[field][inner]) & tested) == 0;
            if (!covered) {
                return false;
            }
        }
        return true;
    }
}
