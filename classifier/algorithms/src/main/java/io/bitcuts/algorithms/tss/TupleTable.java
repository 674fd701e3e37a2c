package io.bitcuts.algorithms.tss;

import io.bitcuts.algorithms.updatable.AccessCounter;
import io.bitcuts.algorithms.updatable.RankedLists;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The hash table of one tuple, with linear probing. Most lookups miss, so it is at most a quarter full. Boxes with the
 * same hash share a bucket, where each is tested in full.
 *
 * <pre>
 * slot   | hash:32 | bucket:32 |    or zero
 * </pre>
 */
final class TupleTable {
    private static final int SLOTS_PER_BUCKET = 4;
    private static final int LEAST_SLOTS = 16;

    private final TupleMasks masks;
    private long[] slots = new long[LEAST_SLOTS];
    private int buckets;
    /** No box here has a lower rank. A deletion leaves it as it is. */
    private long bestRank;

    TupleTable(TupleMasks masks, long bestRank) {
        this.masks = masks;
        this.bestRank = bestRank;
    }

    TupleMasks masks() {
        return masks;
    }

    long bestRank() {
        return bestRank;
    }

    void bestRank(long rank) {
        bestRank = rank;
    }

    boolean isEmpty() {
        return buckets == 0;
    }

    long bytes() {
        return (slots.length + masks.words() + 1L) * Long.BYTES;
    }

    /** The slot where the search for a hash starts: zero if that is the end of it. */
    long homeSlot(int hash) {
        return slots[home(hash)];
    }

    /** The bucket of a hash, which may be the empty one. */
    int bucket(int hash, @Nullable AccessCounter counter) {
        return (int) slots[find(hash, counter)];
    }

    private int home(int hash) {
        return (int) (Integer.toUnsignedLong(hash) * slots.length >>> Integer.SIZE);
    }

    private int find(int hash, @Nullable AccessCounter counter) {
        int at = home(hash);
        while (slots[at] != 0 && hashIn(slots[at]) != hash) {
            if (counter != null) {
                counter.access();
            }
            at = (at + 1) & (slots.length - 1);
        }
        return at;
    }

    void setBucket(int hash, int bucket) {
        int at = find(hash, null);
        if (bucket == RankedLists.EMPTY) {
            vacate(at);
            return;
        }
        buckets += slots[at] == 0 ? 1 : 0;
        slots[at] = (long) hash << Integer.SIZE | bucket;
        if (buckets * SLOTS_PER_BUCKET > slots.length) {
            resize(2 * slots.length);
        }
    }

    /** Moves later slots back over the gap, so that no search ends early and no tombstone is needed. */
    private void vacate(int slot) {
        int wrap = slots.length - 1;
        int gap = slot;
        for (int at = (gap + 1) & wrap; slots[at] != 0; at = (at + 1) & wrap) {
            if (((at - home(hashIn(slots[at]))) & wrap) >= ((at - gap) & wrap)) {
                slots[gap] = slots[at];
                gap = at;
            }
        }
        slots[gap] = 0;
        buckets--;
        shrinkBelow(4);
    }

    /** Halves the table if it would still hold {@code spareFactor / 2} times its buckets. */
    void shrinkBelow(int spareFactor) {
        if (slots.length > LEAST_SLOTS && buckets * SLOTS_PER_BUCKET * spareFactor <= slots.length) {
            resize(slots.length / 2);
        }
    }

    private void resize(int length) {
        long[] old = slots;
        slots = new long[length];
        for (long slot : old) {
            if (slot != 0) {
                slots[find(hashIn(slot), null)] = slot;
            }
        }
    }

    IntStream buckets() {
        return Arrays.stream(slots).filter(slot -> slot != 0).mapToInt(slot -> (int) slot);
    }

    /** The most occupied slots in a row, which bounds how many one search passes. */
    int longestRun() {
        int longest = 0;
        int run = 0;
        for (int at = 0; at < 2 * slots.length; at++) {
            run = slots[at & (slots.length - 1)] == 0 ? 0 : run + 1;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    private static int hashIn(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }
}
