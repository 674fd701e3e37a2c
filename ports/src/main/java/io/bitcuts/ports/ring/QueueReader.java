package io.bitcuts.ports.ring;

import static io.bitcuts.ports.ring.RingLayout.CAPACITY_BYTES;
import static io.bitcuts.ports.ring.RingLayout.FRAME_OFFSET;
import static io.bitcuts.ports.ring.RingLayout.HEAD_OFFSET;
import static io.bitcuts.ports.ring.RingLayout.LINE_BYTES;
import static io.bitcuts.ports.ring.RingLayout.MAX_FRAME_BYTES;
import static io.bitcuts.ports.ring.RingLayout.ONE_LINE_FRAME_BYTES;
import static io.bitcuts.ports.ring.RingLayout.TAIL_OFFSET;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/** The reading end of one queue. Frames are read in place. No number from the peer can lead it outside the queue. */
final class QueueReader {
    private final long address;
    private final AtomicLong faults;
    private long head;
    private long knownTail;

    QueueReader(long address, boolean inUse, AtomicLong faults) {
        this.address = address;
        this.faults = faults;
        this.head = inUse ? RawMemory.getLong(address + HEAD_OFFSET) : 0;
        this.knownTail = head;
    }

    /** Describes the next frames in the burst, and returns how many. They stay until {@link #release}. */
    int read(FrameBurst burst) {
        // The tail's cache line is the writer's, so it is fetched only when the known frames run short.
        if (knownTail - head < FrameBurst.CAPACITY * LINE_BYTES) {
            knownTail = RawMemory.getLong(address + TAIL_OFFSET);
            VarHandle.acquireFence();
        }
        long available = knownTail - head;
        if (available < 0 || available > CAPACITY_BYTES) {
            return skipDamage();
        }
        return available == 0 ? 0 : describe(burst, (int) available);
    }

    private int describe(FrameBurst burst, int available) {
        long queue = RawMemory.bounded(address);
        long descriptors = burst.descriptorsAddress();
        long start = head;
        int used = 0;
        int count = 0;
        for (; count < FrameBurst.CAPACITY && used < available; count++) {
            long record = RingLayout.recordAddress(queue, start + used);
            long length = Integer.toUnsignedLong(RawMemory.getInt(record));
            // As a branch, this lets the next record's load start before this one's has come back from the other core.
            if (length <= ONE_LINE_FRAME_BYTES) {
                used += LINE_BYTES;
            } else if (length <= MAX_FRAME_BYTES) {
                used += RingLayout.recordBytes((int) length);
            } else {
                return skipDamage();
            }
            Descriptors.set(descriptors, count, record + FRAME_OFFSET, length);
        }
        if (used > available) {
            return skipDamage();
        }
        head = start + used;
        return count;
    }

    /** Gives the frames read so far back to the writer. */
    void release() {
        VarHandle.releaseFence();
        RawMemory.putLong(address + HEAD_OFFSET, head);
    }

    void skipAll() {
        knownTail = RawMemory.getLong(address + TAIL_OFFSET);
        head = knownTail;
        release();
    }

    private int skipDamage() {
        faults.incrementAndGet();
        skipAll();
        return 0;
    }
}
