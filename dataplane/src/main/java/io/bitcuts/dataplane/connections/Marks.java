package io.bitcuts.dataplane.connections;

/** A bit for each slot, under a bit for each 64 of those, so that the next one that is set is soon found. */
final class Marks {
    private final long[] words;
    private final long[] summary;
    private int count;

    Marks(int size) {
        words = new long[size / Long.SIZE + 1];
        summary = new long[words.length / Long.SIZE + 1];
    }

    void set(int number, boolean on) {
        int word = number >>> 6;
        long before = words[word];
        long after = on ? before | 1L << number : before & ~(1L << number);
        if (after != before) {
            words[word] = after;
            summary[word >>> 6] = after == 0 ? summary[word >>> 6] & ~(1L << word) : summary[word >>> 6] | 1L << word;
            count += on ? 1 : -1;
        }
    }

    /** The first that is set from here on, going round at the end, or {@link SlotIndex#NONE}. {@code from} may be the size. */
    int next(int from) {
        long ahead = words[from >>> 6] >>> from;
        if (ahead != 0 || count == 0) {
            return count == 0 ? SlotIndex.NONE : from + Long.numberOfTrailingZeros(ahead);
        }
        int word = (from >>> 6) + 1;
        int group = word >>> 6;
        long candidates = summary[group] & -1L << word;
        while (candidates == 0) {
            group = (group + 1) % summary.length;
            candidates = summary[group];
        }
        word = group * Long.SIZE + Long.numberOfTrailingZeros(candidates);
        return word * Long.SIZE + Long.numberOfTrailingZeros(words[word]);
    }
}
