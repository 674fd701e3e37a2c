package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.KeyBurst;
import io.bitcuts.classifier.internal.memory.RawMemory;

/**
 * The state of each key of a burst during a lookup. A set of keys is a long with a bit for each. A key is known by the
 * address of its first word, from which all else lies at a fixed distance:
 *
 * <pre>
 * | word 0 | ... | word 4 | ... | current reference : 32 | best result : 32 |
 * </pre>
 */
final class Lanes {
    private static final int REFERENCE = KeyBurst.SCRATCH_OFFSET;
    private static final int BEST = REFERENCE + Integer.BYTES;

    private Lanes() {}

    static long all(int keys) {
        return keys == 0 ? 0 : -1L >>> -keys;
    }

    static long key(long burst, int index) {
        return KeyBurst.wordAddress(burst, index, 0);
    }

    /** The lowest key of a set that is not empty. */
    static long firstKey(long burst, long set) {
        return burst + (long) Long.numberOfTrailingZeros(set) * Long.BYTES;
    }

    /** The lowest key of a set if {@code test} is negative, else no key. Sorts keys into sets without a branch. */
    static long firstIfNegative(long set, long test) {
        return set & -set & test >> (Long.SIZE - 1);
    }

    static long word(long key, int word) {
        return RawMemory.getLong(key + (long) word * KeyBurst.WORD_STRIDE_BYTES);
    }

    static int reference(long key) {
        return RawMemory.getInt(key + REFERENCE);
    }

    static void setReference(long key, int reference) {
        RawMemory.putInt(key + REFERENCE, reference);
    }

    static int best(long key) {
        return RawMemory.getInt(key + BEST);
    }

    /** Keeps a result if it is the key's best so far, and returns the last tree that can beat the best. */
    static int lastTreeAfter(long key, int result) {
        int best = Math.min(best(key), (result | result >> (Integer.SIZE - 1)) & Layout.MISS);
        setBest(key, best);
        return Layout.lastTree(best);
    }

    static void setBest(long key, int result) {
        RawMemory.putInt(key + BEST, result);
    }
}
