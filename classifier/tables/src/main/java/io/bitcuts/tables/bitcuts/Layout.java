package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.key.Pext;
import java.util.function.IntToLongFunction;

/**
 * The bytes of a table, which are the same for every kernel. W is the number of words in a key.
 *
 * <pre>
 * reference  0            no rule here
 *            positive     the offset of a node
 *            negative     | 1 | offset of a block, a multiple of 8 | n : 3 |
 *
 * node       | mask : 64 | x W    | reference : 32 | x 2^(bits set in the masks)
 *            PEXT of each key word, joined with word 0 highest, picks the reference.
 *
 * block      | column 0 : 64 | x n  ...  | column 2W - 1 : 64 | x n    | result : 32 | x n    | on miss : 32 |
 *            Up to 4 rules in match order, column by column as Box holds them. There is no padding: a vector
 *            load runs on into the next column, and the lanes from n up are ignored.
 *
 * result     | 0 | 1 | position in the rule list : 28 | last tree that can hold a better match : 2 |
 * on miss    MISS, or the reference of the leaf's next block
 * </pre>
 *
 * Whatever a node or block refers to lies before it, so no walk can loop.
 */
final class Layout {
    static final int EMPTY = 0;
    static final int BLOCK_RULES = 4;
    /** Two blocks, of which most keys read one. That beats a further node. */
    static final int USUAL_LEAF_RULES = 8;

    static final int MAX_TREES = 4;
    static final int MAX_CUT_BITS = 22;
    /** Loses to every result, and sends the key on to every tree. */
    static final int MISS = Integer.MAX_VALUE;

    /** Unused, so that no node has the empty reference. */
    static final int HEAD_BYTES = 8;
    /** Room for the last block's vector loads to run on. */
    static final int TAIL_BYTES = BLOCK_RULES * Long.BYTES;

    private static final int OFFSET_BITS = Integer.MAX_VALUE & -Long.BYTES;
    private static final int RULES_BITS = Long.BYTES - 1;
    static final int TREE_BITS = 2;
    static final int FLAG_BITS = 2;
    /** Keeps every result apart from the empty reference. */
    static final int RESULT_BIT = 1 << 30;

    private Layout() {}

    static int offset(int reference) {
        return reference & OFFSET_BITS;
    }

    static int blockReference(int offset, int rules) {
        return Integer.MIN_VALUE | offset | rules;
    }

    static int blockRules(int reference) {
        return reference & RULES_BITS;
    }

    /** The child of a node with these masks that a key with these words goes to. */
    static int index(int words, IntToLongFunction key, IntToLongFunction masks) {
        long index = 0;
        for (int word = 0; word < words; word++) {
            long mask = masks.applyAsLong(word);
            index = index << Long.bitCount(mask) | Pext.extract(key.applyAsLong(word), mask);
        }
        return (int) index;
    }

    static int childrenOffset(int words) {
        return words * Long.BYTES;
    }

    static int resultsOffset(int words, int rules) {
        return 2 * words * rules * Long.BYTES;
    }

    static int nodeBytes(int words, int cutBits) {
        return childrenOffset(words) + (Integer.BYTES << cutBits);
    }

    static int ruleBytes(int words) {
        return resultsOffset(words, 1) + Integer.BYTES;
    }

    static int blockBytes(int words, int rules) {
        return (rules * ruleBytes(words) + Integer.BYTES + Long.BYTES - 1) & -Long.BYTES;
    }

    static int result(int position, int lastTree) {
        return RESULT_BIT | position << TREE_BITS | lastTree;
    }

    /** The position, or -1 for {@link #MISS}. */
    static int position(int result) {
        return result << FLAG_BITS >> (TREE_BITS + FLAG_BITS);
    }

    static int lastTree(int result) {
        return result & (MAX_TREES - 1);
    }
}
