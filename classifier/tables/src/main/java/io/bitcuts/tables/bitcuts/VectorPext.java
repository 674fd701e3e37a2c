package io.bitcuts.tables.bitcuts;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** PEXT of a whole burst under one node's masks: a shift and a mask for each run of chosen bits, sixteen keys at a time. */
final class VectorPext {
    private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_256;
    private static final int VECTOR_BYTES = 32;

    private VectorPext() {}

    static void findIndexes(long node, int words, long burst) {
        for (int offset = 0; offset < KeyBurst.WORD_STRIDE_BYTES; offset += 4 * VECTOR_BYTES) {
            findSixteen(node, words, RawMemory.bounded(burst + offset));
        }
    }

    private static void findSixteen(long node, int words, long keys) {
        LongVector first = LongVector.zero(LONGS);
        LongVector second = first;
        LongVector third = first;
        LongVector fourth = first;
        for (int word = 0; word < words; word++) {
            long column = keys + (long) (word & 7) * KeyBurst.WORD_STRIDE_BYTES;
            for (long mask = RawMemory.getLong(node + (long) word * Long.BYTES); mask != 0; ) {
                int above = Long.numberOfLeadingZeros(mask);
                int bits = Long.numberOfLeadingZeros(~(mask << above));
                int below = Long.SIZE - above - bits;
                long run = (1L << bits) - 1;
                first = first.lanewise(LSHL, bits)
                        .or(load(column).lanewise(LSHR, below).and(run));
                second = second.lanewise(LSHL, bits)
                        .or(load(column + VECTOR_BYTES).lanewise(LSHR, below).and(run));
                third = third.lanewise(LSHL, bits)
                        .or(load(column + 2 * VECTOR_BYTES)
                                .lanewise(LSHR, below)
                                .and(run));
                fourth = fourth.lanewise(LSHL, bits)
                        .or(load(column + 3 * VECTOR_BYTES)
                                .lanewise(LSHR, below)
                                .and(run));
                mask ^= run << below;
            }
        }
        store(first, keys);
        store(second, keys + VECTOR_BYTES);
        store(third, keys + 2 * VECTOR_BYTES);
        store(fourth, keys + 3 * VECTOR_BYTES);
    }

    private static LongVector load(long address) {
        return LongVector.fromMemorySegment(LONGS, RawMemory.ALL, address, ByteOrder.nativeOrder());
    }

    private static void store(LongVector indexes, long keys) {
        indexes.intoMemorySegment(RawMemory.ALL, keys + Lanes.INDEXES, ByteOrder.nativeOrder());
    }
}
