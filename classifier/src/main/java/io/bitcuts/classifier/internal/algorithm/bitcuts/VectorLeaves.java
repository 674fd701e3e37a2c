package io.bitcuts.classifier.internal.algorithm.bitcuts;

import static jdk.incubator.vector.VectorOperators.XOR;

import io.bitcuts.classifier.internal.key.Transport;
import io.bitcuts.classifier.internal.memory.RawMemory;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** Tests a whole block at once, with the sums of {@code Box} in each lane. A {@link Template}. */
final class VectorLeaves implements LeafSearch {
    private static final int WORDS = Template.constant(MethodHandles.lookup(), 0);
    private static final int LANES = Template.constant(MethodHandles.lookup(), 1);
    private static final VectorSpecies<Long> SPECIES = LANES == 8 ? LongVector.SPECIES_512 : LongVector.SPECIES_256;

    @Override
    public long search(long tableAddress, int tree, long burstAddress, long keys) {
        long table = RawMemory.bounded(tableAddress);
        long burst = RawMemory.bounded(burstAddress);
        long decided = 0;
        for (long waiting = keys; waiting != 0; ) {
            long left = waiting;
            for (waiting = 0; left != 0; left &= left - 1) {
                long key = Lanes.firstKey(burst, left);
                int reference = Lanes.reference(key);
                long block = table + Layout.offset(reference);
                int rules = Layout.blockRules(reference);
                long hits = hits(block, (long) rules * Long.BYTES, key) | 1L << rules;
                if (LANES < Layout.BLOCK_RULES) {
                    hits |= hits(block + (long) LANES * Long.BYTES, (long) rules * Long.BYTES, key) << LANES;
                }
                long results = block + Layout.resultsOffset(WORDS, rules);
                int result = RawMemory.getInt(results + (long) Long.numberOfTrailingZeros(hits) * Integer.BYTES);
                Lanes.setReference(key, result);
                waiting |= Lanes.firstIfNegative(left, result);
                decided |= Lanes.firstIfNegative(left, Lanes.lastTreeAfter(key, result) - tree - 1L);
            }
        }
        return decided;
    }

    /** A bit for each lane whose rule matches. */
    private static long hits(long firstColumn, long strideBytes, long key) {
        long column = firstColumn + 2L * (WORDS - 1) * strideBytes;
        LongVector transport = LongVector.broadcast(SPECIES, Lanes.word(key, WORDS - 1));
        LongVector low = load(column);
        LongVector high = load(column + strideBytes);
        LongVector belowOrUnequal = transport.sub(low).and(high).and(~Transport.PORT_BITS);
        LongVector miss = belowOrUnequal.or(high.sub(transport).not().and(Transport.GUARD_BITS));
        for (int word = 0; word < WORDS - 1; word++) {
            long values = firstColumn + 2L * word * strideBytes;
            miss = miss.or(load(values).lanewise(XOR, Lanes.word(key, word)).and(load(values + strideBytes)));
        }
        return miss.eq(0).toLong();
    }

    private static LongVector load(long address) {
        return LongVector.fromMemorySegment(SPECIES, RawMemory.ALL, address, ByteOrder.nativeOrder());
    }
}
