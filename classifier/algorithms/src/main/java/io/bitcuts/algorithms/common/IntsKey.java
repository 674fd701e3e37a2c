package io.bitcuts.algorithms.common;

import java.util.Arrays;

/** An array of ints as the key of a map. The array must not change. */
public final class IntsKey {
    /** The key, its array and a map's entry for it. */
    private static final int OVERHEAD_BYTES = 96;

    private final int[] values;
    private final int hash;

    public IntsKey(int[] values) {
        this.values = values;
        this.hash = TableBuffer.hash(values, 0, values.length);
    }

    /** About how much heap a map spends on this key. */
    public long heapBytes() {
        return OVERHEAD_BYTES + (long) values.length * Integer.BYTES;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof IntsKey key && hash == key.hash && Arrays.equals(values, key.values);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
