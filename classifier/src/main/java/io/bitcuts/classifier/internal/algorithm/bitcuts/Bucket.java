package io.bitcuts.classifier.internal.algorithm.bitcuts;

import java.util.Arrays;

/** Some of a node's {@link Contenders}, and the part of its cell where they apply. */
record Bucket(int[] rules, Cell cell) {
    /** One side of a cut. A rule that does not fix the bit goes to both. */
    Bucket side(Contenders contenders, int bit, boolean one) {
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
