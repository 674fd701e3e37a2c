package io.bitcuts.tables.bitcuts;

import java.util.Arrays;

/** For each bit of one key word, how many rules of a bucket need it 0 and how many need it 1. */
final class BitCounts {
    private static final long LOW_BIT_OF_EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final int BYTE_MAX = 255;

    final int[] zeros = new int[Long.SIZE];
    final int[] ones = new int[Long.SIZE];
    /** Eight counters of one byte in each long, so that 64 bits are counted in eight additions. */
    private final long[] packed = new long[2 * Byte.SIZE];

    /** Counts those of the open bits that can part the bucket, and returns them. The counts of other bits are stale. */
    long count(Candidates candidates, int[] rules, int word, long open) {
        long anyZero = 0;
        long anyOne = 0;
        long allZero = -1;
        long allOne = -1;
        for (int rule : rules) {
            anyZero |= candidates.zeros(rule, word);
            anyOne |= candidates.ones(rule, word);
            allZero &= candidates.zeros(rule, word);
            allOne &= candidates.ones(rule, word);
        }
        long useful = (anyZero | anyOne) & ~allZero & ~allOne & open;
        if (useful != 0) {
            Arrays.fill(zeros, 0);
            Arrays.fill(ones, 0);
            for (int from = 0; from < rules.length; from += BYTE_MAX) {
                pack(candidates, rules, from, word);
                unpack(useful);
            }
        }
        return useful;
    }

    private void pack(Candidates candidates, int[] rules, int from, int word) {
        Arrays.fill(packed, 0);
        for (int at = from; at < Math.min(rules.length, from + BYTE_MAX); at++) {
            long zeroBits = candidates.zeros(rules[at], word);
            long oneBits = candidates.ones(rules[at], word);
            for (int place = 0; place < Byte.SIZE; place++) {
                packed[place] += zeroBits >>> place & LOW_BIT_OF_EACH_BYTE;
                packed[Byte.SIZE + place] += oneBits >>> place & LOW_BIT_OF_EACH_BYTE;
            }
        }
    }

    private void unpack(long bits) {
        for (long left = bits; left != 0; left &= left - 1) {
            int bit = Long.numberOfTrailingZeros(left);
            zeros[bit] += (int) (packed[bit & 7] >>> (bit & ~7)) & BYTE_MAX;
            ones[bit] += (int) (packed[Byte.SIZE + (bit & 7)] >>> (bit & ~7)) & BYTE_MAX;
        }
    }
}
