package io.bitcuts.algorithms.dbs;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BitCut;
import java.util.Arrays;

/**
 * Scores bit-strings by the sizes of their blocks, without making the blocks. A rule with many wildcards lies in
 * thousands of them, so such rules are counted together, a bit at a time.
 */
final class Wrap {
    private static final int FEW_WILDCARDS = 4;

    private final Ternary rules;
    /** Each as {@code wildcards << 32 | value} over the chosen bits. */
    private final long[] patterns;
    /** For each number of bits, room for the block sizes of that many. */
    private final int[][] sizesByBits;

    /** The paper's wrap value is the largest block. It is often equal for many strings, and then the squares decide. */
    record Score(int largest, double squares) {
        static final Score WORST = new Score(Integer.MAX_VALUE, Double.POSITIVE_INFINITY);

        boolean beats(Score other) {
            return largest < other.largest || (largest == other.largest && squares < other.squares);
        }
    }

    Wrap(Ternary rules, int maxBits) {
        this.rules = rules;
        this.patterns = new long[rules.rules()];
        this.sizesByBits = new int[maxBits + 1][];
        Arrays.setAll(sizesByBits, bits -> new int[1 << bits]);
    }

    Score score(BitCut cut) {
        int bits = cut.bits();
        int[] sizes = sizesByBits[bits];
        Arrays.fill(sizes, 0);
        int broad = 0;
        for (int rule = 0; rule < patterns.length; rule++) {
            int value = 0;
            int wildcards = 0;
            for (int word = 0; word < rules.words(); word++) {
                value = BitCut.gather(value, rules.value(rule, word), cut.mask(word));
                wildcards = BitCut.gather(wildcards, ~rules.fixed(rule, word), cut.mask(word));
            }
            if (Integer.bitCount(wildcards) <= FEW_WILDCARDS) {
                addOne(sizes, 0, value, wildcards);
            } else {
                patterns[broad++] = (long) wildcards << Integer.SIZE | value;
            }
        }
        addAll(sizes, 0, bits, 0, broad);
        int largest = 0;
        long squares = 0;
        for (int size : sizes) {
            largest = Math.max(largest, size);
            squares += (long) size * size;
        }
        return new Score(largest, (double) squares);
    }

    private static void addOne(int[] sizes, int offset, int value, int wildcards) {
        int subset = 0;
        do {
            sizes[offset + (value | subset)]++;
            subset = (subset - wildcards) & wildcards;
        } while (subset != 0);
    }

    /** Adds a run of patterns, by their lowest {@code bits} bits, to the sizes from an offset on. */
    private void addAll(int[] sizes, int offset, int bits, int from, int to) {
        if (from == to) {
            return;
        }
        if (bits == 0) {
            sizes[offset] += to - from;
            return;
        }
        int half = 1 << (bits - 1);
        int lowWildcards = (int) (patterns[from] >>> Integer.SIZE) & (2 * half - 1);
        if (to - from == 1 && Integer.bitCount(lowWildcards) <= FEW_WILDCARDS) {
            addOne(sizes, offset, (int) patterns[from] & (2 * half - 1), lowWildcards);
            return;
        }
        int wild = moveToEnd(from, to, (long) half << Integer.SIZE);
        int ones = moveToEnd(from, wild, half);
        addAll(sizes, offset, bits - 1, from, ones);
        addAll(sizes, offset + half, bits - 1, ones, wild);
        if (wild < to) {
            int[] both = sizesByBits[bits - 1];
            Arrays.fill(both, 0);
            addAll(both, 0, bits - 1, wild, to);
            addInto(sizes, offset, both);
            addInto(sizes, offset + half, both);
        }
    }

    private static void addInto(int[] sizes, int offset, int[] more) {
        for (int at = 0; at < more.length; at++) {
            sizes[offset + at] += more[at];
        }
    }

    /** Moves the patterns that have a bit to the end of a run, and gives where they start. */
    private int moveToEnd(int from, int to, long bit) {
        int start = from;
        for (int at = from; at < to; at++) {
            long pattern = patterns[at];
            patterns[at] = patterns[start];
            patterns[start] = pattern;
            start += 1 - Long.bitCount(pattern & bit);
        }
        return start;
    }
}
