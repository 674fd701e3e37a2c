package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.updatable.Buckets;
import io.bitcuts.tables.key.Pext;
import java.util.Arrays;

/**
 * The address bits that one node cuts on, all in one key word.
 *
 * <p>The boxes of a group have the same masks, so a bit on which two of them differ is a wildcard in none.
 */
record SplitBits(int word, long mask) {
    private static final int MAX_BITS = 4;
    private static final double LEAST_GAIN = 1e-9;

    /** Adds, up to four times, the bit that raises the split entropy most. The mask is 0 if no bit splits the bucket. */
    static SplitBits choose(Buckets buckets, int bucket, int addressWords) {
        long[] values = new long[buckets.lists().count(bucket)];
        SplitBits best = new SplitBits(0, 0);
        double leastCrowding = Double.POSITIVE_INFINITY;
        for (int word = 0; word < addressWords; word++) {
            for (int index = 0; index < values.length; index++) {
                values[index] = buckets.value(buckets.lists().entry(bucket, index), word);
            }
            int[] sizes = new int[1 << MAX_BITS];
            long mask = greedyMask(values, sizes);
            double crowding = crowding(values, mask, sizes);
            if (crowding < leastCrowding) {
                leastCrowding = crowding;
                best = new SplitBits(word, mask);
            }
        }
        return best;
    }

    private static long greedyMask(long[] values, int[] sizes) {
        long differing = 0;
        for (long value : values) {
            differing |= value ^ values[0];
        }
        long mask = 0;
        double leastCrowding = crowding(values, mask, sizes);
        for (int round = 0; round < MAX_BITS; round++) {
            long chosen = 0;
            for (long left = differing & ~mask; left != 0; left &= left - 1) {
                double crowding = crowding(values, mask | Long.lowestOneBit(left), sizes);
                if (crowding < leastCrowding - LEAST_GAIN) {
                    leastCrowding = crowding;
                    chosen = Long.lowestOneBit(left);
                }
            }
            if (chosen == 0) {
                break;
            }
            mask |= chosen;
        }
        return mask;
    }

    /** The sum of n log n over the subsets, which falls exactly as the split entropy rises. */
    private static double crowding(long[] values, long mask, int[] sizes) {
        Arrays.fill(sizes, 0);
        for (long value : values) {
            sizes[(int) Pext.extract(value, mask)]++;
        }
        double sum = 0;
        for (int size : sizes) {
            sum += size > 1 ? size * Math.log(size) : 0;
        }
        return sum;
    }
}
