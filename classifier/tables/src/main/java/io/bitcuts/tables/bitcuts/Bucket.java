package io.bitcuts.tables.bitcuts;

import java.util.Arrays;

/** Some of a node's {@link Candidates}, and the part of its cell where they apply. */
record Bucket(int[] rules, NodeRegion cell) {
    /** Whether every rule fixes a bit that the cell does not, so that a cut there copies none. */
    boolean partsCleanly(Candidates contenders, int bit) {
        int word = bit / Long.SIZE;
        long fixed = ~cell.masks()[word];
        for (int at = 0; at < rules.length && (fixed >>> bit & 1) != 0; at++) {
            fixed &= contenders.zeros(rules[at], word) | contenders.ones(rules[at], word);
        }
        return (fixed >>> bit & 1) != 0;
    }

    /** One side of a cut. A rule that does not fix the bit goes to both. */
    Bucket side(Candidates contenders, int bit, boolean one) {
        int word = bit / Long.SIZE;
        int[] kept = new int[rules.length];
        int count = 0;
        for (int rule : rules) {
            kept[count] = rule;
            count += (int) (~(one ? contenders.zeros(rule, word) : contenders.ones(rule, word)) >>> bit) & 1;
        }
        return new Bucket(count == kept.length ? kept : Arrays.copyOf(kept, count), cell.with(bit, one));
    }
}
