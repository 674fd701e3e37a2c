package io.bitcuts.tables.bitcuts;

import java.util.Arrays;

/** Some of a node's {@link Candidates}, and the part of its region where they apply. */
record Bucket(int[] rules, NodeRegion region) {
    /** Whether every rule fixes a bit that the region does not, so that a cut there copies none. */
    boolean splitsCleanly(Candidates candidates, int bit) {
        int word = bit / Long.SIZE;
        long fixed = ~region.masks()[word];
        for (int at = 0; at < rules.length && (fixed >>> bit & 1) != 0; at++) {
            fixed &= candidates.zeros(rules[at], word) | candidates.ones(rules[at], word);
        }
        return (fixed >>> bit & 1) != 0;
    }

    /** One side of a cut. A rule that does not fix the bit goes to both. */
    Bucket side(Candidates candidates, int bit, boolean one) {
        int word = bit / Long.SIZE;
        int[] kept = new int[rules.length];
        int count = 0;
        for (int rule : rules) {
            kept[count] = rule;
            count += (int) (~(one ? candidates.zeros(rule, word) : candidates.ones(rule, word)) >>> bit) & 1;
        }
        return new Bucket(count == kept.length ? kept : Arrays.copyOf(kept, count), region.with(bit, one));
    }
}
