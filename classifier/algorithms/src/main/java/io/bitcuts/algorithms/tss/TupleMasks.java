package io.bitcuts.algorithms.tss;

import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.header.Words;
import java.util.Arrays;

/**
 * The key bits that the boxes of one tuple fix. A port counts only where it is a single value: a range is tested in
 * the bucket, which saves expanding it into prefixes and keeps the tuples few.
 */
final class TupleMasks {
    private static final long SOURCE_PORT = 0xFFFFL << Transport.SOURCE_PORT_SHIFT;
    private static final long DESTINATION_PORT = 0xFFFFL << Transport.DESTINATION_PORT_SHIFT;
    private static final long ADDRESS_MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;
    private static final long FINAL_MULTIPLIER = 0xD6E8_FEB8_6659_FD93L;

    private final long[] masks;

    TupleMasks(Box box) {
        Family family = box.family();
        int last = family.transportWord();
        masks = new long[family.words()];
        for (int word = 0; word < last; word++) {
            masks[word] = box.column(2 * word + 1);
        }
        long high = box.column(2 * last + 1);
        long differing = box.column(2 * last) ^ high;
        masks[last] = high & Transport.MASKED_BITS
                | ((differing & SOURCE_PORT) == 0 ? SOURCE_PORT : 0)
                | ((differing & DESTINATION_PORT) == 0 ? DESTINATION_PORT : 0);
    }

    int words() {
        return masks.length;
    }

    long mask(int word) {
        return masks[word];
    }

    int hashOf(Box box) {
        long hash = box.column(0) & masks[0];
        for (int word = 1; word < masks.length; word++) {
            hash = mix(hash, box.column(2 * word) & masks[word]);
        }
        return finish(hash);
    }

    /** The hash of the key at an address in a burst, which equals that of any box of the tuple that holds it. */
    int hashOf(long key) {
        long hash = mix(RuleStore.keyWord(key, 0) & masks[0], RuleStore.keyWord(key, 1) & masks[1]);
        for (int word = 2; word < masks.length; word++) {
            hash = mix(hash, RuleStore.keyWord(key, word) & masks[word]);
        }
        return finish(hash);
    }

    /** The rotation brings the well-mixed high half of the product down, where the next product spreads it. */
    private static long mix(long hash, long word) {
        return Long.rotateLeft(hash * ADDRESS_MULTIPLIER, Integer.SIZE) ^ word;
    }

    private static int finish(long hash) {
        return (int) (hash * FINAL_MULTIPLIER >>> Integer.SIZE);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof TupleMasks tuple && Arrays.equals(masks, tuple.masks);
    }

    @Override
    public int hashCode() {
        return Words.hash(masks);
    }
}
