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
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** The writing end of one queue. */
final class QueueWriter {
    private final long address;
    private long tail;
    /** The room at the last look at the head, less what was written since. */
    private int roomBytes;

    QueueWriter(long address, boolean inUse) {
        this.address = address;
        this.tail = inUse ? RawMemory.getLong(address + TAIL_OFFSET) : 0;
    }

    /** Copies frames in until the queue is full, and returns how many. */
    int write(FrameBurst burst, int from) {
        int next = append(burst, from);
        // The head's cache line is the reader's, so it is fetched only when the known room runs out.
        if (next < burst.size()) {
            long unreleased = tail - RawMemory.getLong(address + HEAD_OFFSET);
            VarHandle.acquireFence();
            roomBytes = CAPACITY_BYTES - Math.clamp(unreleased, 0, CAPACITY_BYTES);
            next = append(burst, next);
        }
        if (next > from) {
            VarHandle.releaseFence();
            RawMemory.putLong(address + TAIL_OFFSET, tail);
        }
        return next - from;
    }

    private int append(FrameBurst burst, int from) {
        long queue = RawMemory.bounded(address);
        long descriptors = burst.descriptorsAddress();
        long position = tail;
        long limit = position + roomBytes;
        int count = burst.size();
        int index = from;
        for (; index < count; index++) {
            long frame = Descriptors.address(descriptors, index);
            int length = Descriptors.length(descriptors, index);
            int recordBytes = RingLayout.recordBytes(length);
            if (recordBytes > limit - position) {
                break;
            }
            long record = RingLayout.recordAddress(queue, position);
            RawMemory.putInt(record, length);
            if (length == ONE_LINE_FRAME_BYTES) {
                copyLine(frame, record);
            } else {
                copy(frame, record + FRAME_OFFSET, length);
            }
            position += recordBytes;
        }
        roomBytes = (int) (limit - position);
        tail = position;
        return index;
    }

    /** For the smallest Ethernet frame, a call to the general copy would cost more than the copying. */
    private static void copyLine(long frame, long record) {
        RawMemory.putInt(record + FRAME_OFFSET, RawMemory.getInt(frame));
        for (int offset = Long.BYTES; offset < LINE_BYTES; offset += Long.BYTES) {
            RawMemory.putLong(record + offset, RawMemory.getLong(frame + (offset - FRAME_OFFSET)));
        }
    }

    private static void copy(long from, long to, int length) {
        if (length > MAX_FRAME_BYTES) {
            throw new IllegalArgumentException("a frame of " + length + " bytes is too long for a ring");
        }
        MemorySegment.copy(RawMemory.ALL, from, RawMemory.ALL, to, length);
    }
}
