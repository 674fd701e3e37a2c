package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.memory.RawMemory;
import java.util.Arrays;

/**
 * The layout of a tree. A reference is the complement of a {@link RuleLists} offset for a leaf, and otherwise a node's
 * offset with its kind in the two low bits. Children are written before their parent, and equal nodes once. A
 * tree has either split nodes only, or none.
 *
 * <pre>
 * bits    | mask:64 for each key word | child:32 for each bucket |
 * fused   | mask:64 for each key word | first bucket:16 of 8 runs | child:32 for each run |
 * split   | threshold:32 | word:8 left shift:8 right shift:8 unused:8 | child up to the threshold:32 | child above:32 |
 * </pre>
 */
public final class Nodes {
    public static final int MAX_RUNS = 8;

    /** A fused node's buckets, and the mark of an unused run above them, fit in 15 bits. */
    public static final int MAX_FUSED_BITS = 14;

    static final int KIND_BITS = 3;
    static final int BITS = 0;
    static final int FUSED = 1;
    static final int SPLIT = 2;
    static final int RUNS_BYTES = MAX_RUNS * Short.BYTES;
    static final int UNUSED_RUN = 0x7FFF;
    static final int SPLIT_FIELD_OFFSET = 4;
    static final int SPLIT_CHILDREN_OFFSET = 8;

    private static final int SPLIT_BYTES = 16;
    private static final long LANE_ONES = 0x0001_0001_0001_0001L;
    private static final long LANE_SIGNS = LANE_ONES << 15;

    private Nodes() {}

    public static int leaf(TableBuffer buffer, int[] positions) {
        return ~RuleLists.write(buffer, positions);
    }

    /** A node with a child for each bucket of a cut. */
    public static int bits(TableBuffer buffer, Family family, BitCut cut, int[] children) {
        return buffer.share(block(family, cut, 0, children), Long.BYTES) | BITS;
    }

    /** A node with a child for each run of buckets, given by its first. */
    public static int fused(TableBuffer buffer, Family family, BitCut cut, int[] firstBuckets, int[] children) {
        int[] block = block(family, cut, RUNS_BYTES / Integer.BYTES, children);
        for (int run = 0; run < MAX_RUNS; run++) {
            int first = run < firstBuckets.length ? firstBuckets[run] : UNUSED_RUN;
            block[2 * family.words() + run / 2] |= first << (run % 2 * Short.SIZE);
        }
        return buffer.share(block, Long.BYTES) | FUSED;
    }

    /** A node that compares one field with a threshold. */
    public static int split(TableBuffer buffer, Family family, int field, long threshold, int upTo, int above) {
        int[] block = {(int) threshold, fieldCode(family, field), upTo, above};
        return buffer.share(block, SPLIT_BYTES) | SPLIT;
    }

    static int fieldCode(Family family, int field) {
        int rightShift = Long.SIZE - family.fieldBits(field);
        return family.fieldWord(field) | (rightShift - family.fieldShift(field)) << 8 | rightShift << 16;
    }

    private static int[] block(Family family, BitCut cut, int gapInts, int[] children) {
        int[] block = new int[2 * family.words() + gapInts + children.length];
        for (int word = 0; word < family.words(); word++) {
            TableBuffer.putLong(block, 2 * word, cut.mask(word));
        }
        System.arraycopy(children, 0, block, block.length - children.length, children.length);
        return block;
    }

    /** Whether all children are one, which may then stand for its parent: leaves test their rules in full. */
    static boolean allEqual(int[] children) {
        return Arrays.stream(children).allMatch(child -> child == children[0]);
    }

    static boolean isSplit(int reference) {
        return (reference & KIND_BITS) == SPLIT;
    }

    /** The child of a split node that a key goes to. */
    static int stepSplit(long table, int reference, long key) {
        long node = table + (reference & Integer.MAX_VALUE & ~KIND_BITS);
        int code = RawMemory.getInt(node + SPLIT_FIELD_OFFSET);
        long value = RuleStore.keyWord(key, code & 7) << (code >>> 8) >>> (code >>> 16);
        long above = (Integer.toUnsignedLong(RawMemory.getInt(node)) - value) >>> 63;
        return RawMemory.getInt(node + SPLIT_CHILDREN_OFFSET + above * Integer.BYTES);
    }

    /** The child of a bits or fused node that a key goes to. */
    static int stepCut(long table, int addressWords, int reference, long key) {
        long node = table + (reference & Integer.MAX_VALUE & ~KIND_BITS);
        int bucket = gather(gather(0, node, key, 0), node, key, 1);
        for (int word = 2; word <= addressWords; word++) {
            bucket = gather(bucket, node, key, word);
        }
        long rest = node + (addressWords + 1L) * Long.BYTES;
        if ((reference & FUSED) != 0) {
            int run = startedRuns(bucket, rest) + startedRuns(bucket, rest + Long.BYTES) - 1;
            return RawMemory.getInt(rest + RUNS_BYTES + (long) run * Integer.BYTES);
        }
        return RawMemory.getInt(rest + Integer.toUnsignedLong(bucket) * Integer.BYTES);
    }

    private static int gather(int bucket, long node, long key, int word) {
        return BitCut.gather(bucket, RuleStore.keyWord(key, word), RawMemory.getLong(node + (long) word * Long.BYTES));
    }

    /** How many of four runs start at or before a bucket: one subtraction in place of a binary search. */
    private static int startedRuns(int bucket, long runs) {
        return Long.bitCount(((bucket * LANE_ONES | LANE_SIGNS) - RawMemory.getLong(runs)) & LANE_SIGNS);
    }
}
