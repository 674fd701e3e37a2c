package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.memory.RawMemory;

/** The twin of {@link VectorLeaves} for a CPU or JVM without vectors: tests a leaf's rules one by one. */
record ScalarLeaves(int words) implements LeafSearch {
    @Override
    public long search(long table, int tree, long burst, long keys) {
        long decided = 0;
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.firstKey(RawMemory.bounded(burst), left);
            int result = Lanes.reference(key);
            while (result < 0) {
                result = searchBlock(RawMemory.bounded(table) + Layout.offset(result), Layout.blockRules(result), key);
            }
            decided |= Lanes.firstIfNegative(left, Lanes.lastTreeAfter(key, result) - tree - 1L);
        }
        return decided;
    }

    private int searchBlock(long block, int rules, long key) {
        long hits = 1L << rules;
        for (int lane = 0; lane < rules; lane++) {
            long miss = miss(block + (long) lane * Long.BYTES, (long) rules * Long.BYTES, key);
            hits |= ((miss - 1) & ~miss) >>> (Long.SIZE - 1) << lane;
        }
        long results = block + Layout.resultsOffset(words, rules);
        return RawMemory.getInt(results + (long) Long.numberOfTrailingZeros(hits) * Integer.BYTES);
    }

    private long miss(long firstColumn, long strideBytes, long key) {
        long column = firstColumn;
        long miss = 0;
        for (int word = 0; word < words - 1; word++, column += 2 * strideBytes) {
            miss |= Box.addressMiss(
                    Lanes.word(key, word), RawMemory.getLong(column), RawMemory.getLong(column + strideBytes));
        }
        long transport = Lanes.word(key, words - 1);
        return miss | Box.transportMiss(transport, RawMemory.getLong(column), RawMemory.getLong(column + strideBytes));
    }
}
