package io.bitcuts.algorithms.multibit;

import io.bitcuts.rules.header.Family;
import java.util.Arrays;

/** A prefix of each field, as its least and greatest value. Every key that matches a node's rules is in its cell. */
record PrefixRegion(long[] lows, long[] highs) {
    static PrefixRegion all(Family family) {
        long[] highs = new long[family.fields()];
        Arrays.setAll(highs, family::fieldMax);
        return new PrefixRegion(new long[highs.length], highs);
    }

    long low(int field) {
        return lows[field];
    }

    long high(int field) {
        return highs[field];
    }

    /** Ones in the places below the prefix. */
    long free(int field) {
        return highs[field] - lows[field];
    }

    int freeBits(int field) {
        return Long.bitCount(free(field));
    }

    /** One of the ranges that a cut makes. */
    PrefixRegion part(int field, int bits, int index) {
        int shift = freeBits(field) - bits;
        PrefixRegion part = new PrefixRegion(lows.clone(), highs.clone());
        part.lows[field] += (long) index << shift;
        part.highs[field] = part.lows[field] + (1L << shift) - 1;
        return part;
    }
}
