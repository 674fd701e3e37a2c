package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Region;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an inner node back from its table, off the packet path. */
final class StoredNode {
    private final FlatMemory memory;
    private final Family family;
    private final int kind;
    private final int offset;
    private final BitCut cut;
    private final int childrenOffset;
    private final int children;

    StoredNode(FlatMemory memory, Family family, int reference) {
        this.memory = memory;
        this.family = family;
        this.kind = reference & Nodes.KIND_BITS;
        this.offset = reference - kind;
        BitCut masks = BitCut.none(family);
        if (kind == Nodes.SPLIT) {
            childrenOffset = offset + Nodes.SPLIT_CHILDREN_OFFSET;
            children = 2;
        } else {
            for (int word = 0; word < family.words(); word++) {
                masks = masks.with(word, memory.getLong(offset + word * Long.BYTES));
            }
            childrenOffset = offset + family.words() * Long.BYTES + (kind == Nodes.FUSED ? Nodes.RUNS_BYTES : 0);
            children = kind == Nodes.FUSED ? runs() : masks.buckets();
        }
        this.cut = masks;
    }

    int children() {
        return children;
    }

    int child(int index) {
        return memory.getInt(childrenOffset + index * Integer.BYTES);
    }

    int bytes() {
        return childrenOffset + children * Integer.BYTES - offset;
    }

    /** Keys of a region that go to a child, or null if none do. Of a fused run, its first aligned block. */
    @Nullable
    Region narrow(Region region, int index) {
        if (kind == Nodes.BITS) {
            return cut.narrow(region, index);
        }
        if (kind == Nodes.SPLIT) {
            long threshold = Integer.toUnsignedLong(memory.getInt(offset));
            int field = splitField();
            return index == 0
                    ? region.withinRange(field, 0, threshold)
                    : region.withinRange(field, threshold + 1, family.fieldMax(field));
        }
        int end = index + 1 < children ? firstBucket(index + 1) : cut.buckets();
        int first = firstBucket(index);
        int freeBits = Integer.numberOfTrailingZeros(first | Integer.highestOneBit(end - first));
        return cut.withoutLast(freeBits).narrow(region, first >>> freeBits);
    }

    private int splitField() {
        int field = 0;
        while (Nodes.fieldCode(family, field) != memory.getInt(offset + Nodes.SPLIT_FIELD_OFFSET)) {
            field++;
        }
        return field;
    }

    private int runs() {
        return (int) IntStream.range(0, Nodes.MAX_RUNS)
                .filter(run -> firstBucket(run) != Nodes.UNUSED_RUN)
                .count();
    }

    private int firstBucket(int run) {
        int pair = memory.getInt(childrenOffset - Nodes.RUNS_BYTES + run / 2 * Integer.BYTES);
        return pair >>> (run % 2 * Short.SIZE) & 0xFFFF;
    }
}
