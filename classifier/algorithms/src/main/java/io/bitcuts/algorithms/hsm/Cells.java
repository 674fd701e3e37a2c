package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.TableBuffer;

/** The values of a table while it is filled: two to an int, until one needs more than 16 bits. */
final class Cells {
    private static final int NARROW_MAX = 0xFFFF;

    private final BuildLimits limits;
    private final long otherBytes;
    private final int count;
    private int[] ints;
    private boolean wide;

    /** Refuses at once a table that cannot fit beside {@code otherBytes}. */
    Cells(BuildLimits limits, long otherBytes, long count) {
        limits.checkBytes(otherBytes + count * Short.BYTES);
        this.limits = limits;
        this.otherBytes = otherBytes;
        this.count = (int) count;
        this.ints = new int[Math.ceilDiv(this.count, 2)];
    }

    /** Fills a cell that is still zero. */
    void set(int cell, int value) {
        if (value > NARROW_MAX && !wide) {
            widen();
        }
        if (wide) {
            ints[cell] = value;
        } else {
            ints[cell / 2] |= value << (cell % 2 * Short.SIZE);
        }
    }

    private void widen() {
        limits.checkBytes(otherBytes + (long) count * Integer.BYTES);
        int[] pairs = ints;
        ints = new int[count];
        for (int cell = 0; cell < count; cell++) {
            ints[cell] = pairs[cell / 2] >>> (cell % 2 * Short.SIZE) & NARROW_MAX;
        }
        wide = true;
    }

    int count() {
        return count;
    }

    boolean isWide() {
        return wide;
    }

    int appendTo(TableBuffer buffer) {
        return buffer.append(ints, Integer.BYTES);
    }
}
