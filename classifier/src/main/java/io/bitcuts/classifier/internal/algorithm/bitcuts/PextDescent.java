package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.memory.RawMemory;
import java.lang.invoke.MethodHandles;

/** Advances all keys one level at a time, so that their cache misses overlap. A {@link Template}. */
final class PextDescent implements Descent {
    private static final int WORDS = Template.constant(MethodHandles.lookup(), 0);
    private static final int INDEX_BITS = (1 << Layout.MAX_CUT_BITS) - 1;

    @Override
    public long descend(long tableAddress, int rootNode, long burstAddress, long keys) {
        long table = RawMemory.bounded(tableAddress);
        long burst = RawMemory.bounded(burstAddress);
        long root = table + Layout.offset(rootNode);
        long atNodes = 0;
        long atBlocks = 0;
        for (long left = keys; left != 0; left &= left - 1) {
            long reference = step(root, Lanes.firstKey(burst, left));
            atNodes |= Lanes.firstIfNegative(left, -reference);
            atBlocks |= Lanes.firstIfNegative(left, reference);
        }
        while (atNodes != 0) {
            long left = atNodes;
            for (atNodes = 0; left != 0; left &= left - 1) {
                long key = Lanes.firstKey(burst, left);
                long reference = step(table + Layout.offset(Lanes.reference(key)), key);
                atNodes |= Lanes.firstIfNegative(left, -reference);
                atBlocks |= Lanes.firstIfNegative(left, reference);
            }
        }
        return atBlocks;
    }

    private static int step(long node, long key) {
        long index = 0;
        for (int word = 0; word < WORDS; word++) {
            long mask = RawMemory.getLong(node + (long) word * Long.BYTES);
            index = index << Long.bitCount(mask) | Long.compress(Lanes.word(key, word), mask);
        }
        int child = RawMemory.getInt(node + Layout.childrenOffset(WORDS) + (index & INDEX_BITS) * Integer.BYTES);
        Lanes.setReference(key, child);
        return child;
    }
}
