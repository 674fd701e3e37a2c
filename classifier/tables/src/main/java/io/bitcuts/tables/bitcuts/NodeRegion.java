package io.bitcuts.tables.bitcuts;

/** The keys that equal {@code values} under {@code masks}, word by word: all that the cuts above a node have fixed. */
record NodeRegion(long[] values, long[] masks) {
    static NodeRegion whole(int words) {
        return new NodeRegion(new long[words], new long[words]);
    }

    /** Bits are numbered across the key: 64 times the word, plus the place in it. */
    NodeRegion with(int bit, boolean one) {
        NodeRegion half = new NodeRegion(values.clone(), masks.clone());
        half.masks[bit / Long.SIZE] |= 1L << bit;
        half.values[bit / Long.SIZE] |= one ? 1L << bit : 0;
        return half;
    }
}
