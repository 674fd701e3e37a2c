package io.bitcuts.rules.header;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Hashes and prints arrays of key words. */
public final class Words {
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

    private Words() {}

    /** {@code Arrays.hashCode} would fold source onto destination, and real rules collide in droves under that. */
    public static int hash(long[] words) {
        long hash = 0;
        for (long word : words) {
            hash = mix(hash, word);
        }
        return (int) hash;
    }

    /** Adds one word to a running hash. */
    public static long mix(long hash, long word) {
        long product = (hash ^ word) * GOLDEN_RATIO;
        return product ^ product >>> Integer.SIZE;
    }

    static String hex(long[] words) {
        return Arrays.stream(words).mapToObj("%016x"::formatted).collect(Collectors.joining(" ", "[", "]"));
    }
}
