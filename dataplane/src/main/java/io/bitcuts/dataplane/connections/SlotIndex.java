package io.bitcuts.dataplane.connections;

import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.VarHandle;

/**
 * Finds slots by hash. A cell is an int: some bits of the hash above a slot's number, or zero. A connection lies in
 * its home cell or in another of the same cache line, and never moves. So a reader needs no lock, and no choice of
 * flows makes a search longer than that line. Writers hold the table's lock.
 */
final class SlotIndex {
    static final int NONE = -1;
    static final int LINE_CELLS = 16;

    /** With so many, a new connection finds its line full once in four million times, when the table is full too. */
    private static final int CELLS_PER_SLOT = 5;

    private static final long BOTH_CELLS = 1L << Integer.SIZE | 1;

    private final long address;
    private final long cells;
    private final int numberBits;

    SlotIndex(long address, int slots) {
        this.address = address;
        this.cells = bytes(slots) / Integer.BYTES;
        this.numberBits = -1 >>> Integer.numberOfLeadingZeros(slots);
    }

    static long bytes(int slots) {
        return Math.ceilDiv((long) slots * CELLS_PER_SLOT, LINE_CELLS) * LINE_CELLS * Integer.BYTES;
    }

    int home(long hash) {
        return (int) ((hash >>> Integer.SIZE) * cells >>> Integer.SIZE);
    }

    int cell(int position) {
        return RawMemory.getInt(address + (long) position * Integer.BYTES);
    }

    /** The slot that a cell names, or a negative number if it is not for this hash. */
    int slotOf(int cell, long hash) {
        int number = cell ^ tag(hash);
        return (number & ~numberBits) == 0 ? number : NONE;
    }

    /** Whether any cell of the line is for this hash. It tests two at a time, without a branch. */
    boolean mayHold(long hash) {
        long line = address + (long) (home(hash) & -LINE_CELLS) * Integer.BYTES;
        long tags = Integer.toUnsignedLong(tag(hash)) * BOTH_CELLS;
        long tagBits = Integer.toUnsignedLong(~numberBits) * BOTH_CELLS;
        long borrows = 0;
        for (int at = 0; at < LINE_CELLS * Integer.BYTES; at += Long.BYTES) {
            long differences = (RawMemory.getLong(line + at) ^ tags) & tagBits;
            borrows |= differences - BOTH_CELLS & ~differences;
        }
        return (borrows & BOTH_CELLS << Integer.SIZE - 1) != 0;
    }

    /** The first slot that may have this hash. */
    int first(long hash) {
        if (!mayHold(hash)) {
            return NONE;
        }
        int home = home(hash);
        for (int step = 0; step < LINE_CELLS; step++) {
            int slot = slotOf(cell(home ^ step), hash);
            if (slot != NONE) {
                return slot;
            }
        }
        return NONE;
    }

    /** A free position for this hash, if its line has one. */
    int vacancy(long hash) {
        int home = home(hash);
        for (int step = 0; step < LINE_CELLS; step++) {
            if (cell(home ^ step) == 0) {
                return home ^ step;
            }
        }
        return NONE;
    }

    void put(int position, long hash, int slot) {
        VarHandle.releaseFence();
        RawMemory.putInt(address + (long) position * Integer.BYTES, tag(hash) | slot);
    }

    void remove(int position) {
        RawMemory.putInt(address + (long) position * Integer.BYTES, 0);
    }

    private int tag(long hash) {
        return ((int) hash | Integer.MIN_VALUE) & ~numberBits;
    }
}
