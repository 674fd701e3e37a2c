package io.bitcuts.dataplane.connections;

import io.bitcuts.tables.memory.RawMemory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;

/**
 * Fills and frees the slots of a table, under one lock, which a worker takes once for all the new flows of a burst.
 * Whoever holds it may lock a slot, but not the other way round.
 *
 * <p>In a full table a hand goes round the slots that are marked as not established, so the oldest go first. Packets
 * do not clear those marks: the hand and the sweep do, when they find that a connection has been established since.
 */
final class SlotPool {
    /** How many slots, and how many words of marks, one new flow may look at. */
    private static final int EVICTION_SLOTS = 32;

    private static final int EVICTION_WORDS = 256;

    private static final int NEXT_FREE = Slot.LAST_END;

    private final SlotTable table;
    private final AtomicBoolean locked = new AtomicBoolean();
    private final long[] evictable;
    private final IntConsumer onRemoval;
    private int marked;
    private int hand;
    private int firstFree = SlotIndex.NONE;

    /** No slot from here on has been used yet. */
    private int used;

    private int inUse;

    private int sweptAt;
    private int sweepOwed;
    private int nextToSweep;

    private long opened;
    private long expired;
    private long evicted;
    private long refused;

    /** {@code onRemoval} gets the number of each slot whose connection goes, under the lock. */
    SlotPool(SlotTable table, IntConsumer onRemoval) {
        this.onRemoval = onRemoval;
        this.table = table;
        this.evictable = new long[Math.ceilDiv(table.capacity(), Long.SIZE)];
    }

    void lock() {
        for (int tries = 1; !tryLock(); tries++) {
            Slot.pause(tries);
        }
    }

    private boolean tryLock() {
        return !table.shared() || (!locked.get() && locked.compareAndSet(false, true));
    }

    void unlock() {
        locked.setRelease(false);
    }

    /**
     * A slot for a hashed tuple that the table does not hold, or {@link SlotIndex#NONE}. The caller locks it and writes
     * the tuple.
     */
    int take(Tuple tuple, int now) {
        int position = table.index().vacancy(tuple.hash);
        if (position == SlotIndex.NONE || (firstFree == SlotIndex.NONE && used == table.capacity() && !evict(now))) {
            return SlotIndex.NONE;
        }
        int number = firstFree;
        if (number == SlotIndex.NONE) {
            number = used++;
        } else {
            firstFree = RawMemory.getInt(table.slot(number) + NEXT_FREE);
        }
        RawMemory.putInt(table.annex(number) + Slot.ANNEX_POSITION, position);
        table.index().put(position, tuple.hash, number);
        mark(number, true);
        inUse++;
        opened++;
        return number;
    }

    /** Notes that a slot passes from a connection that is over to a new one with the same tuple. */
    void reuse(int number) {
        onRemoval.accept(number);
        mark(number, true);
        expired++;
        opened++;
    }

    private boolean evict(int now) {
        int slotsLeft = EVICTION_SLOTS;
        for (int wordsLeft = EVICTION_WORDS; wordsLeft > 0 && slotsLeft > 0 && marked > 0; ) {
            long ahead = evictable[hand >>> 6] >>> hand;
            int number = ahead == 0 ? hand | Long.SIZE - 1 : hand + Long.numberOfTrailingZeros(ahead);
            hand = number + 1 >= table.capacity() ? 0 : number + 1;
            if (ahead == 0) {
                wordsLeft--;
            } else if (free(number, now, true)) {
                return true;
            } else {
                mark(number, false);
                slotsLeft--;
            }
        }
        return false;
    }

    /** Frees a slot if its connection has expired or, when {@code evicting}, is not established. */
    private boolean free(int number, int now, boolean evicting) {
        long slot = table.slot(number);
        int status = table.lock(slot);
        boolean alive = Slot.ticksLeft(slot, now) > 0;
        if (alive && (!evicting || Slot.established(status))) {
            Slot.unlock(slot, status);
            return false;
        }
        RawMemory.putLong(slot + Slot.LOW, 0);
        RawMemory.putInt(slot + NEXT_FREE, firstFree);
        Slot.unlock(slot, 0);
        firstFree = number;
        table.index().remove(RawMemory.getInt(table.annex(number) + Slot.ANNEX_POSITION));
        mark(number, false);
        inUse--;
        evicted += alive ? 1 : 0;
        expired += alive ? 0 : 1;
        onRemoval.accept(number);
        return true;
    }

    private void mark(int number, boolean mayGo) {
        long before = evictable[number >>> 6];
        long after = mayGo ? before | 1L << number : before & ~(1L << number);
        evictable[number >>> 6] = after;
        marked += Long.bitCount(after) - Long.bitCount(before);
    }

    /**
     * Does some of the work of looking at every slot once a second, unless another worker is at it. The caller does
     * not hold the lock.
     */
    void sweep(int now, int mostSlots) {
        // Workers read the clock at different moments, so one may be a tick behind the last.
        int elapsed = now - sweptAt;
        if ((sweepOwed == 0 && (elapsed == 0 || elapsed == -1)) || !tryLock()) {
            return;
        }
        elapsed = now - sweptAt;
        if (elapsed != 0 && elapsed != -1) {
            long due = Math.ceilDiv(used, Ticks.PER_SECOND) * Math.abs((long) elapsed);
            sweepOwed = (int) Math.min(used, sweepOwed + due);
            sweptAt = now;
        }
        int count = Math.min(sweepOwed, mostSlots);
        for (int left = count; left > 0; left--) {
            inspect(nextToSweep, now);
            nextToSweep = nextToSweep + 1 >= used ? 0 : nextToSweep + 1;
        }
        sweepOwed -= count;
        unlock();
    }

    private void inspect(int number, int now) {
        long slot = table.slot(number);
        if (Slot.inUse(slot) && (Slot.ticksLeft(slot, now) > 0 || !free(number, now, false))) {
            mark(number, !Slot.established(RawMemory.getInt(slot + Slot.STATUS)));
        }
    }

    void countRefusal() {
        refused++;
    }

    // Any thread may read the rest without the lock, and gets figures of about now.

    int used() {
        return used;
    }

    int inUse() {
        return inUse;
    }

    long opened() {
        return opened;
    }

    long expired() {
        return expired;
    }

    long refused() {
        return refused;
    }

    long evicted() {
        return evicted;
    }
}
