package io.bitcuts.algorithms.updatable;

/**
 * Lists of equally long entries in a pool, lowest rank first. A list is named by its address, which an update may
 * change, and its size follows from its count alone, so a removal gives back exactly what the insertion took.
 *
 * <pre>
 * | count | rank, payload | rank, payload | ...
 * </pre>
 */
public final class RankedLists {
    /** The pool's first word, which reads as a count of zero. */
    public static final int EMPTY = 0;

    private final Pool pool;
    private final int stride;

    /** {@code stride} is the words of one entry, with its rank. */
    public RankedLists(Pool pool, int stride) {
        this.pool = pool;
        this.stride = stride;
    }

    public int stride() {
        return stride;
    }

    public int count(int list) {
        return (int) pool.words()[list];
    }

    public int entry(int list, int index) {
        return list + 1 + index * stride;
    }

    /** The number of entries of a lower rank. */
    public int indexOf(int list, long rank) {
        long[] words = pool.words();
        int low = 0;
        int high = (int) words[list];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (words[entry(list, middle)] < rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Opens an entry, which the caller fills, and gives the list's new address. */
    public int open(int list, int index) {
        int count = count(list);
        int length = length(count);
        int moved = count > 0 && Pool.rounded(length) >= length + stride ? list : pool.allocate(length + stride);
        copyAround(list, moved, index, index + 1, index, count - index);
        pool.words()[moved] = count + 1L;
        if (moved != list) {
            release(list, count);
        }
        return moved;
    }

    /** Removes an entry and gives the list's new address. */
    public int remove(int list, int index) {
        int count = count(list);
        if (count == 1) {
            release(list, count);
            return EMPTY;
        }
        int length = length(count - 1);
        int moved = Pool.rounded(length) >= length + stride ? list : pool.allocate(length);
        copyAround(list, moved, index, index, index + 1, count - index - 1);
        pool.words()[moved] = count - 1L;
        if (moved != list) {
            release(list, count);
        }
        return moved;
    }

    private void copyAround(int from, int to, int head, int tailTo, int tailFrom, int tail) {
        long[] words = pool.words();
        if (from != to && head > 0) {
            System.arraycopy(words, from + 1, words, to + 1, head * stride);
        }
        if (tail > 0) {
            System.arraycopy(words, entry(from, tailFrom), words, entry(to, tailTo), tail * stride);
        }
    }

    /** Gives an entry a lower rank and moves it up to its new place. */
    public void promote(int list, int index, long rank) {
        long[] words = pool.words();
        int from = entry(list, index);
        int to = entry(list, indexOf(list, rank));
        words[from] = rank;
        for (int word = 0; word < stride && to < from; word++) {
            long promoted = words[from + word];
            for (int at = from + word; at > to + word; at -= stride) {
                words[at] = words[at - stride];
            }
            words[to + word] = promoted;
        }
    }

    /** Adds a copy of an entry of another list, which must outrank none in this one. */
    public int append(int list, int entry) {
        int count = count(list);
        int moved = open(list, count);
        System.arraycopy(pool.words(), entry, pool.words(), entry(moved, count), stride);
        return moved;
    }

    public void free(int list) {
        release(list, count(list));
    }

    private void release(int list, int count) {
        if (count > 0) {
            pool.free(list, length(count));
        }
    }

    private int length(int count) {
        return 1 + count * stride;
    }
}
