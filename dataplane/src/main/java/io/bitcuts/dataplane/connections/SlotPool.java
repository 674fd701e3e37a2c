package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.frame.FrameBurst;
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
    /** How many marked slots one new flow may look at. */
    private static final int EVICTION_TRIES = 64;

    private static final int NEXT_FREE = Slot.LAST_END;

    private final SlotTable table;
    private final AtomicBoolean locked = new AtomicBoolean();
    private final Marks evictable;
    private final IntConsumer onRemoval;

    private final int[] victims = new int[FrameBurst.CAPACITY];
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
        this.evictable = new Marks(table.capacity());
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
        evictable.set(number, true);
        inUse++;
        opened++;
        return number;
    }

    /** Notes that a slot passes from a connection that is over to a new one with the same tuple. */
    void reuse(int number) {
        onRemoval.accept(number);
        evictable.set(number, true);
        expired++;
        opened++;
    }

    /** Fetches what so many evictions will write to, in one short loop, so that the cache misses overlap. */
    void expect(int flows) {
        if (inUse < table.capacity()) {
            return;
        }
        int count = 0;
        for (int number = hand; count < flows && (number = evictable.next(number)) != SlotIndex.NONE; number++) {
            victims[count++] = number;
        }
        int sum = 0;
        for (int at = 0; at < count; at++) {
            sum += RawMemory.getInt(table.slot(victims[at]) + Slot.STATUS);
            victims[at] = RawMemory.getInt(table.annex(victims[at]) + Slot.ANNEX_POSITION);
        }
        for (int at = 0; at < count; at++) {
            sum += table.index().cell(victims[at]);
        }
        // Keeps the JIT from dropping the loads.
        victims[0] = sum;
    }

    private boolean evict(int now) {
        for (int tries = 0, number;
                tries < EVICTION_TRIES && (number = evictable.next(hand)) != SlotIndex.NONE;
                tries++) {
            hand = number + 1;
            if (free(number, now, true)) {
                return true;
            }
            evictable.set(number, false);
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
        evictable.set(number, false);
        inUse--;
        evicted += alive ? 1 : 0;
        expired += alive ? 0 : 1;
        onRemoval.accept(number);
        return true;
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
            evictable.set(number, !Slot.established(RawMemory.getInt(slot + Slot.STATUS)));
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
