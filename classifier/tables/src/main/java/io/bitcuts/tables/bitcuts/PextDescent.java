package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.MethodHandles;

/** A step is one PEXT for each key word, and one load. A {@link Specializer}. */
final class PextDescent implements Descent {
    private static final int WORDS = Specializer.constant(MethodHandles.lookup(), 0);

    @Override
    public void fromRoot(long table, int root, long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            step(table + root, burst, Lanes.first(left));
        }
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
