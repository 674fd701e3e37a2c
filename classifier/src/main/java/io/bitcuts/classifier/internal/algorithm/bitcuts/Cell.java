package io.bitcuts.classifier.internal.algorithm.bitcuts;

/** The keys that equal {@code values} under {@code masks}, word by word: all that the cuts above a node have fixed. */
record Cell(long[] values, long[] masks) {
    static Cell whole(int words) {
        return new Cell(new long[words], new long[words]);
    }

    /** Bits are numbered across the key: 64 times the word, plus the place in it. */
    Cell with(int bit, boolean one) {
        Cell half = new Cell(values.clone(), masks.clone());
        half.masks[bit / Long.SIZE] |= 1L << bit;
        half.values[bit / Long.SIZE] |= one ? 1L << bit : 0;
        return half;
    }
}
