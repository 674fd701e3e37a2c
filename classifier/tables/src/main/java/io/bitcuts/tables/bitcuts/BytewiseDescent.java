package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.key.Pext;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.MethodHandles;

/**
 * The twin of {@link PextDescent}, for a CPU whose PEXT is slow. Most steps are from a root, whose masks all keys
 * share, so there {@link VectorPext} takes all keys at once, or else each byte of a mask makes one pass over them. A {@link Specializer}.
 */
final class BytewiseDescent implements Descent {
    private static final int WORDS = Specializer.constant(MethodHandles.lookup(), 0);
    private static final boolean VECTORS = Specializer.constant(MethodHandles.lookup(), 1) > 1;
    private static final int LEAST_KEYS_FOR_PASSES = KeyBurst.CAPACITY / 4;

    @Override
    public void fromRoot(long node, long[] masks, long burst, long keys) {
        if (Long.bitCount(keys) < LEAST_KEYS_FOR_PASSES) {
            for (long left = keys; left != 0; left &= left - 1) {
                step(node, burst, Lanes.first(left));
            }
            return;
        }
        if (VECTORS) {
            VectorPext.findIndexes(node, WORDS, burst);
        } else {
            findIndexes(node, burst);
        }
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            goToChild(node, Lanes.index(burst, key), burst, key);
        }
    }

    private static void findIndexes(long node, long burst) {
        for (int key = 0; key < KeyBurst.CAPACITY; key++) {
            Lanes.setIndex(burst, key, 0);
        }
        for (int word = 0; word < WORDS; word++) {
            for (long mask = RawMemory.getLong(node + (long) word * Long.BYTES); mask != 0; ) {
                int shift = Pext.highestByteShift(mask);
                int maskByte = (int) (mask >>> shift);
                extendIndexes(burst, KeyBurst.wordAddress(burst, 0, word) + shift / Byte.SIZE, maskByte);
                mask ^= (long) maskByte << shift;
            }
        }
    }

    private static void extendIndexes(long burst, long firstByte, int maskByte) {
        long row = Pext.row(maskByte);
        int bits = Integer.bitCount(maskByte);
        for (int key = 0; key < KeyBurst.CAPACITY; key++) {
            int gathered = Pext.inRow(row, Byte.toUnsignedLong(RawMemory.getByte(firstByte + (long) key * Long.BYTES)));
            Lanes.setIndex(burst, key, Lanes.index(burst, key) << bits | gathered);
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
        long index = 0;
        for (int word = 0; word < WORDS; word++) {
            long mask = RawMemory.getLong(node + (long) word * Long.BYTES);
            index = index << Long.bitCount(mask) | Pext.extract(Lanes.word(burst, key, word), mask);
        }
        goToChild(node, index, burst, key);
    }

    private static void goToChild(long node, long index, long burst, long key) {
        Lanes.setReference(burst, key, RawMemory.getInt(node + index * Integer.BYTES + Layout.childrenOffset(WORDS)));
    }
}
