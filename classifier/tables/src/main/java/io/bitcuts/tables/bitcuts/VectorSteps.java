package io.bitcuts.tables.bitcuts;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.bitcuts.rules.header.Transport;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** A block's rules side by side, and a burst's keys side by side. A {@link Specializer}. */
final class VectorSteps implements LaneSteps {
    private static final int WORDS = Specializer.constant(MethodHandles.lookup(), 0);
    private static final int KEY_LANES = 2 * Specializer.constant(MethodHandles.lookup(), 1);
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_256;
    private static final VectorSpecies<Integer> INTS = KEY_LANES == 16 ? IntVector.SPECIES_512 : IntVector.SPECIES_256;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    @Override
    public void begin(long burst, long keys) {
        for (int key = 0; key < KeyBurst.CAPACITY; key += KEY_LANES) {
            IntVector.broadcast(INTS, Layout.MISS).intoMemorySegment(RawMemory.ALL, at(burst, Lanes.BESTS, key), ORDER);
        }
    }

    @Override
    public long atNodes(long burst, long keys) {
        long found = 0;
        for (int key = 0; key < KeyBurst.CAPACITY; key += KEY_LANES) {
            found |= ints(burst, Lanes.REFERENCES, key).compare(GT, 0).toLong() << key;
        }
        return found & keys;
    }

    @Override
    public long atBlocks(long burst, long keys) {
        long found = 0;
        for (int key = 0; key < KeyBurst.CAPACITY; key += KEY_LANES) {
            found |= ints(burst, Lanes.REFERENCES, key).lt(0).toLong() << key;
        }
        return found & keys;
    }

    @Override
    public void searchBlocks(long table, long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            int reference = Lanes.reference(burst, key);
            long block = RawMemory.bounded(table) + Layout.offset(reference);
            long rules = Layout.blockRules(reference);
            long strideBytes = rules * Long.BYTES;
            long hits = hits(block, strideBytes, burst, key) | 1L << rules;
            long results = block + 2L * WORDS * strideBytes;
            Lanes.setReference(burst, key, RawMemory.getInt(results + Lanes.first(hits) * Integer.BYTES));
        }
    }

    /** A bit for each lane whose rule matches, by the same sums as in {@code Box}. */
    private static long hits(long firstColumn, long strideBytes, long burst, long key) {
        long column = firstColumn + 2L * (WORDS - 1) * strideBytes;
        LongVector transport = LongVector.broadcast(LONGS, Lanes.word(burst, key, WORDS - 1));
        LongVector low = longs(column);
        LongVector high = longs(column + strideBytes);
        LongVector belowOrUnequal = transport.sub(low).and(high).and(~Transport.PORT_BITS);
        LongVector miss = belowOrUnequal.or(high.sub(transport).not().and(Transport.GUARD_BITS));
        for (int word = 0; word < WORDS - 1; word++) {
            long values = firstColumn + 2L * word * strideBytes;
            miss = miss.or(
                    longs(values).lanewise(XOR, Lanes.word(burst, key, word)).and(longs(values + strideBytes)));
        }
        return miss.eq(0).toLong();
    }

    /** It takes in every key. One that was decided earlier still has its last result, which changes nothing. */
    @Override
    public long settle(int tree, long burst, long keys) {
        long undecided = 0;
        for (int key = 0; key < KeyBurst.CAPACITY; key += KEY_LANES) {
            IntVector before = ints(burst, Lanes.BESTS, key);
            IntVector results = ints(burst, Lanes.REFERENCES, key);
            IntVector best = before.min(results.blend(Layout.MISS, results.eq(Layout.EMPTY)));
            best.intoMemorySegment(RawMemory.ALL, at(burst, Lanes.BESTS, key), ORDER);
            undecided |= best.and(Layout.MAX_TREES - 1).compare(GT, tree).toLong() << key;
        }
        return ~undecided;
    }

    @Override
    public void finish(long burst, int size, int[] matches) {
        int key = 0;
        for (; key + KEY_LANES <= size; key += KEY_LANES) {
            ints(burst, Lanes.BESTS, key)
                    .lanewise(LSHL, Layout.FLAG_BITS)
                    .lanewise(ASHR, Layout.TREE_BITS + Layout.FLAG_BITS)
                    .intoArray(matches, key);
        }
        ScalarSteps.finish(burst, key, size, matches);
    }

    private static long at(long burst, int array, int key) {
        return RawMemory.bounded(burst) + array + (key & KeyBurst.CAPACITY - 1) * (long) Integer.BYTES;
    }

    private static IntVector ints(long burst, int array, int key) {
        return IntVector.fromMemorySegment(INTS, RawMemory.ALL, at(burst, array, key), ORDER);
    }

    private static LongVector longs(long address) {
        return LongVector.fromMemorySegment(LONGS, RawMemory.ALL, address, ORDER);
    }
}
