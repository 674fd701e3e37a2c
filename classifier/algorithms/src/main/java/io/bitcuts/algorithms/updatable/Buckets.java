package io.bitcuts.algorithms.updatable;

import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@link RankedLists} of boxes, held inline: each entry is a rank and then the box's columns. */
public final class Buckets {
    private final Pool pool;
    private final RankedLists lists;
    private final int transportWord;

    public Buckets(Pool pool, Family family) {
        this.pool = pool;
        this.lists = new RankedLists(pool, 1 + 2 * family.words());
        this.transportWord = family.transportWord();
    }

    public RankedLists lists() {
        return lists;
    }

    /** The value column of an entry for one key word. */
    public long value(int entry, int word) {
        return pool.words()[entry + 1 + 2 * word];
    }

    /** Gives the bucket's new address. */
    public int insert(int bucket, Box box, long rank) {
        int index = lists.indexOf(bucket, rank);
        int moved = lists.open(bucket, index);
        long[] words = pool.words();
        int entry = lists.entry(moved, index);
        words[entry] = rank;
        for (int column = 0; column < lists.stride() - 1; column++) {
            words[entry + 1 + column] = box.column(column);
        }
        return moved;
    }

    /** Removes the box of a rank, which is there, and gives the bucket's new address. */
    public int remove(int bucket, long rank) {
        return lists.remove(bucket, lists.indexOf(bucket, rank));
    }

    /** The rank of the first box that holds the key, if that is below {@code best}, and otherwise {@code best}. */
    public long firstMatch(int bucket, long key, long best, @Nullable AccessCounter counter) {
        long[] words = pool.words();
        long first = RuleStore.keyWord(key, 0);
        int stride = lists.stride();
        int entry = bucket + 1;
        for (long left = words[bucket]; left > 0; left--, entry += stride) {
            if (counter != null) {
                counter.access();
            }
            if (words[entry] >= best) {
                break;
            }
            if ((Box.addressMiss(first, words[entry + 1], words[entry + 2]) | laterMiss(words, entry, key)) == 0) {
                return words[entry];
            }
        }
        return best;
    }

    private long laterMiss(long[] words, int entry, long key) {
        int last = entry + 1 + 2 * transportWord;
        long miss = Box.transportMiss(RuleStore.keyWord(key, transportWord), words[last], words[last + 1]);
        for (int word = 1; word < transportWord; word++) {
            miss |= Box.addressMiss(
                    RuleStore.keyWord(key, word), words[entry + 1 + 2 * word], words[entry + 2 + 2 * word]);
        }
        return miss;
    }

    public int[] ids(int bucket) {
        int[] ids = new int[lists.count(bucket)];
        Arrays.setAll(ids, index -> Ranks.id(pool.words()[lists.entry(bucket, index)]));
        return ids;
    }
}
