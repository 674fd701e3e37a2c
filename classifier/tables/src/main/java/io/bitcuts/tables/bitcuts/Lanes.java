package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;

/**
 * The state of each key of a burst during a lookup, in the burst's scratch space. A set of keys is a long with a bit
 * for each.
 *
 * <pre>
 * | reference : 32 | x 64     where the key stands in the current tree, and at last the result of its leaf
 * | best : 32      | x 64     its best result in any tree
 * | index : 64     | x 64     its child of the root, where that is found for all keys at once
 * </pre>
 */
final class Lanes {
    static final int REFERENCES = KeyBurst.SCRATCH_OFFSET;
    static final int BESTS = REFERENCES + KeyBurst.CAPACITY * Integer.BYTES;

    static final int INDEXES = BESTS + KeyBurst.CAPACITY * Integer.BYTES;

    private Lanes() {}

    static long all(int keys) {
        return keys == 0 ? 0 : -1L >>> -keys;
    }

    /** The lowest key of a set that is not empty. Told its range, the JIT folds it into an address. */
    static long first(long set) {
        return Long.numberOfTrailingZeros(set) & 0xFF;
    }

    static long word(long burst, long key, int word) {
        return RawMemory.getLong(burst + key * Long.BYTES + (long) word * KeyBurst.WORD_STRIDE_BYTES);
    }

    static int reference(long burst, long key) {
        return RawMemory.getInt(burst + key * Integer.BYTES + REFERENCES);
    }

    static void setReference(long burst, long key, int reference) {
        RawMemory.putInt(burst + key * Integer.BYTES + REFERENCES, reference);
    }

    static long index(long burst, long key) {
        return RawMemory.getLong(burst + key * Long.BYTES + INDEXES);
    }

    static void setIndex(long burst, long key, long index) {
        RawMemory.putLong(burst + key * Long.BYTES + INDEXES, index);
    }

    static int best(long burst, long key) {
        return RawMemory.getInt(burst + key * Integer.BYTES + BESTS);
    }

    static void setBest(long burst, long key, int result) {
        RawMemory.putInt(burst + key * Integer.BYTES + BESTS, result);
    }
}
