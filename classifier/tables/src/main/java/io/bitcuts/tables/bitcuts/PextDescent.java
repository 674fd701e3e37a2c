package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.MethodHandles;

/** A step is one PEXT for each key word, and one load. A {@link Specializer}. */
final class PextDescent implements Descent {
    private static final int WORDS = Specializer.constant(MethodHandles.lookup(), 0);

    @Override
    public void fromRoot(long root, long[] masks, long burst, long keys) {
        // A loop that needs no set is unrolled, and takes half as long.
        if (keys == Lanes.all(KeyBurst.CAPACITY)) {
            for (int key = 0; key < KeyBurst.CAPACITY; key++) {
                step(root, masks, burst, key);
            }
            return;
        }
        for (long left = keys; left != 0; left &= left - 1) {
            step(root, masks, burst, Lanes.first(left));
        }
    }

    private static void step(long root, long[] masks, long burst, long key) {
        long index = 0;
        for (int word = 0; word < WORDS; word++) {
            index = index << Long.bitCount(masks[word]) | Long.compress(Lanes.word(burst, key, word), masks[word]);
        }
        Lanes.setReference(burst, key, RawMemory.getInt(root + Layout.childrenOffset(WORDS) + index * Integer.BYTES));
    }

    @Override
    public void fromNodes(long table, long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            step(table + Lanes.reference(burst, key), burst, key);
        }
    }

    private static void step(long node, long burst, long key) {
        long index = Long.compress(Lanes.word(burst, key, 0), RawMemory.getLong(node));
        for (int word = 1; word < WORDS; word++) {
            long mask = RawMemory.getLong(node + (long) word * Long.BYTES);
            index = index << Long.bitCount(mask) | Long.compress(Lanes.word(burst, key, word), mask);
        }
        Lanes.setReference(burst, key, RawMemory.getInt(node + index * Integer.BYTES + Layout.childrenOffset(WORDS)));
    }
}
