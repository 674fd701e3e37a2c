package io.bitcuts.algorithms.common;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.key.Pext;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cut on any bits of a key. A key's bucket is its chosen bits side by side, as PEXT gathers them, with those of the
 * first word highest.
 */
public final class BitCut {
    private final Family family;
    private final long[] masks;

    private BitCut(Family family, long[] masks) {
        this.family = family;
        this.masks = masks;
    }

    /** The cut on no bits, which has one bucket. */
    public static BitCut none(Family family) {
        return new BitCut(family, new long[family.words()]);
    }

    /** This cut and some more bits of a key word. */
    public BitCut with(int word, long bits) {
        long[] more = masks.clone();
        more[word] |= bits;
        return new BitCut(family, more);
    }

    /** This cut and some more bits of a field. */
    public BitCut withField(int field, long bits) {
        return with(family.fieldWord(field), bits << family.fieldShift(field));
    }

    /** The coarser cut whose buckets are this one's without their last bits. */
    public BitCut withoutLast(int bits) {
        long[] fewer = new long[masks.length];
        Arrays.setAll(fewer, word -> value(-1 << bits, word));
        return new BitCut(family, fewer);
    }

    public long mask(int word) {
        return masks[word];
    }

    public int bits() {
        return bitsFrom(0);
    }

    public int buckets() {
        return 1 << bits();
    }

    private int bitsFrom(int firstWord) {
        int bits = 0;
        for (int word = firstWord; word < masks.length; word++) {
            bits += Long.bitCount(masks[word]);
        }
        return bits;
    }

    /** Adds one key word to a bucket number, which starts at zero. */
    public static int gather(int bucket, long word, long mask) {
        return bucket << Long.bitCount(mask) | (int) Pext.extract(word, mask);
    }

    public int bucket(Key key) {
        int bucket = 0;
        for (int word = 0; word < masks.length; word++) {
            bucket = gather(bucket, key.word(word), masks[word]);
        }
        return bucket;
    }

    /** The chosen bits of a key word, in their places, as every key of a bucket has them. */
    public long value(int bucket, int word) {
        return Long.expand(bucket >>> bitsFrom(word + 1), masks[word]);
    }

    /** The part of a region that falls into a bucket, or null if none does. */
    public @Nullable Region narrow(Region region, int bucket) {
        Region narrowed = region;
        for (int word = 0; word < masks.length && narrowed != null; word++) {
            narrowed = narrowed.withinWordBits(word, value(bucket, word), masks[word]);
        }
        return narrowed;
    }

    /** For each bucket, the ascending indexes of the boxes that have a key in it. */
    public int[][] split(List<Box> boxes) {
        return split(RuleStore.columns(family, boxes), 0);
    }

    /** For each bucket, how many boxes have a key in it. */
    public int[] sizes(List<Box> boxes) {
        return sizes(RuleStore.columns(family, boxes), 0);
    }

    /** As {@link #split(List)}, for columns whose port ranges leave out the bits that earlier cuts have spent. */
    public int[][] split(long[] columns, long spentPortBits) {
        int[] sizes = sizes(columns, spentPortBits);
        int[][] buckets = new int[sizes.length][];
        Arrays.setAll(buckets, bucket -> new int[sizes[bucket]]);
        Arrays.fill(sizes, 0);
        new BitScatter(family, this, spentPortBits, sizes, buckets).scatter(columns);
        return buckets;
    }

    /** The lengths that {@link #split(long[], long)} would give. */
    public int[] sizes(long[] columns, long spentPortBits) {
        int[] sizes = new int[buckets()];
        new BitScatter(family, this, spentPortBits, sizes, null).scatter(columns);
        return sizes;
    }
}
