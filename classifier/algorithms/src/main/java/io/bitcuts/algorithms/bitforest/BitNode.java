package io.bitcuts.algorithms.bitforest;

import io.bitcuts.algorithms.common.BitCut;

/** A tree before it is laid out. Several buckets may hold one object, which is then stored once. */
public sealed interface BitNode {
    /** How many rules the builder had at this node. */
    int ruleCount();

    /** A leaf, with the ascending positions of its rules. */
    record Rules(int[] positions) implements BitNode {
        public static final Rules NONE = new Rules(new int[0]);

        @Override
        public int ruleCount() {
            return positions.length;
        }
    }

    /** An inner node, with a child for each bucket of its cut. */
    record Cut(BitCut cut, BitNode[] children, int ruleCount) implements BitNode {}
}
