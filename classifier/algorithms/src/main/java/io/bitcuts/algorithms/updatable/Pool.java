package io.bitcuts.algorithms.updatable;

import java.util.Arrays;

/**
 * One array of words, handed out in blocks. Block lengths are rounded up to one of eight steps per power of two, and
 * freed blocks wait in a list per length. Address 0 is never handed out, and its word stays zero.
 */
public final class Pool {
    private static final int STEP_BITS = 3;

    private final int[] firstFree = new int[Integer.SIZE << STEP_BITS];
    private long[] words = new long[64];
    private int top = 1;
    private int liveWords = 1;

    /** Valid until the next {@link #allocate}. */
    public long[] words() {
        return words;
    }

    /** The blocks in use. */
    public long bytes() {
        return (long) liveWords * Long.BYTES;
    }

    /** A block whose contents are unspecified. */
    public int allocate(int length) {
        int rounded = rounded(length);
        int sizeClass = sizeClass(rounded);
        int block = firstFree[sizeClass];
        if (block == 0) {
            block = extend(rounded);
        } else {
            firstFree[sizeClass] = (int) words[block];
        }
        liveWords += rounded;
        return block;
    }

    public int allocateZeroed(int length) {
        int block = allocate(length);
        Arrays.fill(words, block, block + length, 0);
        return block;
    }

    private int extend(int length) {
        if (top + length > words.length) {
            words = Arrays.copyOf(words, Math.addExact(top + length, top / 2));
        }
        top += length;
        return top - length;
    }

    public void free(int block, int length) {
        int rounded = rounded(length);
        int sizeClass = sizeClass(rounded);
        words[block] = firstFree[sizeClass];
        firstFree[sizeClass] = block;
        liveWords -= rounded;
    }

    /** The words that a block of this length really has. */
    static int rounded(int length) {
        int slack = (1 << stepShift(length)) - 1;
        return (length + slack) & ~slack;
    }

    private static int sizeClass(int rounded) {
        int shift = stepShift(rounded);
        return (shift << STEP_BITS) + (rounded >> shift);
    }

    private static int stepShift(int length) {
        return Math.max(0, Integer.SIZE - 1 - STEP_BITS - Integer.numberOfLeadingZeros(length));
    }

    /** Reads from a block that holds two ints to a word. */
    public static int intAt(long[] words, int block, int index) {
        return (int) (words[block + (index >> 1)] >> (index << 5));
    }

    public void setInt(int block, int index, int value) {
        int at = block + (index >> 1);
        int shift = (index & 1) * Integer.SIZE;
        words[at] = words[at] & ~(0xFFFF_FFFFL << shift) | Integer.toUnsignedLong(value) << shift;
    }
}
