package io.bitcuts.dataplane.connections;

import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.random.RandomGenerator;

/**
 * A fixed number of {@link Slot}s off the heap, found by {@link Tuple}. Any number of workers may use it. A packet of
 * a known connection locks only its slot; {@link SlotPool} fills and frees them.
 */
final class SlotTable {
    private final MemorySegment memory;
    private final int capacity;
    private final long slots;
    private final long annexes;
    private final SlotIndex index;
    private final boolean shared;

    // Secret, so that nobody can choose flows that collide.
    private final long lowSeed;
    private final long highSeed;
    private final long finalSeed;

    /** {@code shared} says whether more than one thread will write to it. */
    SlotTable(int capacity, boolean shared, RandomGenerator secrets) {
        long indexBytes = SlotIndex.bytes(capacity);
        this.memory =
                HugePages.allocate(Arena.ofAuto(), indexBytes + (long) capacity * (Slot.BYTES + Slot.ANNEX_BYTES));
        this.capacity = capacity;
        this.index = new SlotIndex(memory.address(), capacity);
        this.slots = memory.address() + indexBytes;
        this.annexes = slots + (long) capacity * Slot.BYTES;
        this.shared = shared;
        this.lowSeed = secrets.nextLong();
        this.highSeed = secrets.nextLong();
        this.finalSeed = secrets.nextLong() | 1;
    }

    void reserve() {
        memory.fill((byte) 0);
    }

    long bytes() {
        return memory.byteSize();
    }

    int capacity() {
        return capacity;
    }

    SlotIndex index() {
        return index;
    }

    long slot(int number) {
        return slots + (long) number * Slot.BYTES;
    }

    long annex(int number) {
        return annexes + (long) number * Slot.ANNEX_BYTES;
    }

    /** Returns the slot's status. */
    int lock(long slot) {
        return Slot.lock(slot, shared);
    }

    boolean shared() {
        return shared;
    }

    void hash(Tuple tuple) {
        long hash = fold(tuple.low ^ lowSeed, tuple.high ^ highSeed);
        if (tuple.wide()) {
            hash = fold(hash ^ tuple.lowFirst, tuple.lowSecond ^ highSeed);
            hash = fold(hash ^ tuple.highFirst, tuple.highSecond ^ lowSeed);
        }
        tuple.hash = fold(hash, finalSeed);
    }

    private static long fold(long first, long second) {
        return first * second ^ Math.multiplyHigh(first, second);
    }

    /** The slot that holds a hashed tuple, expired or not, or {@link SlotIndex#NONE}. It may change until it is locked. */
    int find(Tuple tuple) {
        if (!index.mayHold(tuple.hash)) {
            return SlotIndex.NONE;
        }
        int home = index.home(tuple.hash);
        for (int step = 0; step < SlotIndex.LINE_CELLS; step++) {
            int number = index.slotOf(index.cell(home ^ step), tuple.hash);
            if (number != SlotIndex.NONE && holds(number, tuple)) {
                return number;
            }
        }
        return SlotIndex.NONE;
    }

    boolean holds(int number, Tuple tuple) {
        return holdsEnds(slot(number), tuple) && (!tuple.wide() || holdsAddresses(annex(number), tuple));
    }

    /** All that there is to compare of a tuple that is not wide. */
    static boolean holdsEnds(long slot, Tuple tuple) {
        return (RawMemory.getLong(slot + Slot.LOW) ^ tuple.low
                        | RawMemory.getLong(slot + Slot.HIGH) & Tuple.END ^ tuple.high)
                == 0;
    }

    private static boolean holdsAddresses(long annex, Tuple tuple) {
        return RawMemory.getLong(annex) == tuple.lowFirst
                && RawMemory.getLong(annex + 8) == tuple.lowSecond
                && RawMemory.getLong(annex + 16) == tuple.highFirst
                && RawMemory.getLong(annex + 24) == tuple.highSecond;
    }

    /** Starts a locked slot afresh for a tuple, and returns its status. */
    int write(int number, Tuple tuple) {
        long slot = slot(number);
        RawMemory.putLong(slot + Slot.LOW, tuple.low);
        RawMemory.putLong(slot + Slot.HIGH, tuple.high);
        for (int at = Slot.SIDES; at < Slot.STATUS; at += Long.BYTES) {
            RawMemory.putLong(slot + at, 0);
        }
        RawMemory.putLong(slot + Slot.LAST_END, 0);
        long annex = annex(number);
        RawMemory.putInt(annex + Slot.ANNEX_SYN_WINDOW, 0);
        if (tuple.wide()) {
            RawMemory.putLong(annex, tuple.lowFirst);
            RawMemory.putLong(annex + 8, tuple.lowSecond);
            RawMemory.putLong(annex + 16, tuple.highFirst);
            RawMemory.putLong(annex + 24, tuple.highSecond);
        }
        return tuple.swapped << Slot.SWAPPED_SHIFT;
    }

    /** Reads the tuple of a connection's first packet, from a slot and its annex or from a copy of them. */
    static void read(long slot, long annex, Tuple tuple) {
        tuple.low = RawMemory.getLong(slot + Slot.LOW);
        tuple.high = RawMemory.getLong(slot + Slot.HIGH) & Tuple.END;
        tuple.swapped = RawMemory.getInt(slot + Slot.STATUS) >>> Slot.SWAPPED_SHIFT & 1;
        if (tuple.wide()) {
            tuple.lowFirst = RawMemory.getLong(annex);
            tuple.lowSecond = RawMemory.getLong(annex + 8);
            tuple.highFirst = RawMemory.getLong(annex + 16);
            tuple.highSecond = RawMemory.getLong(annex + 24);
        }
    }
}
