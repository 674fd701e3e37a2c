package io.bitcuts.ports.ring;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share of a ring: of n workers, worker w has the queues w, w + n, w + 2n and so on, as far as they are in
 * use. It reads them in turn. A generator also writes them in turn, so that every worker of the dataplane gets traffic.
 */
final class RingQueue implements PortQueue {
    /** Keeps the mapping alive. */
    private final MemorySegment memory;

    private final int worker;
    private final int workers;
    private final boolean spreads;
    private final QueueReader[] readers;
    private final QueueWriter[] writers;
    private @Nullable QueueReader lent;
    private int readTurn;
    private int writeTurn;

    RingQueue(MemorySegment memory, Role role, int worker, int workers, int queuesInUse, AtomicLong faults) {
        this.memory = memory;
        this.worker = worker;
        this.workers = workers;
        this.spreads = role == Role.GENERATOR;
        int[] own = IntStream.iterate(worker, queue -> queue < RingLayout.MAX_QUEUES, queue -> queue + workers)
                .toArray();
        // A queue that is not in use yet starts at zero, and reading that from the file would give it a page.
        this.readers = Arrays.stream(own)
                .mapToObj(queue -> new QueueReader(address(queue, role), queue < queuesInUse, faults))
                .toArray(QueueReader[]::new);
        this.writers = Arrays.stream(own)
                .mapToObj(queue -> new QueueWriter(address(queue, RingLayout.peerOf(role)), queue < queuesInUse))
                .toArray(QueueWriter[]::new);
    }

    private long address(int queue, Role reader) {
        return memory.address() + RingLayout.queueOffset(queue, reader);
    }

    @Override
    public int receive(FrameBurst burst) {
        release();
        int inUse = ownQueuesInUse();
        int count = 0;
        for (int tried = 0; tried < inUse && count == 0; tried++) {
            readTurn = following(readTurn, inUse);
            count = readers[readTurn].read(burst);
        }
        if (count > 0) {
            lent = readers[readTurn];
        }
        burst.size(count);
        return count;
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        int inUse = spreads ? ownQueuesInUse() : 1;
        int next = from;
        for (int tried = 0; tried < inUse && next < burst.size(); tried++) {
            writeTurn = following(writeTurn, inUse);
            next += writers[writeTurn].write(burst, next);
        }
        return next - from;
    }

    void release() {
        QueueReader reader = lent;
        if (reader != null) {
            reader.release();
            lent = null;
        }
    }

    void skipUnread() {
        Arrays.stream(readers, 0, ownQueuesInUse()).forEach(QueueReader::skipAll);
    }

    private int ownQueuesInUse() {
        int queues = RawMemory.getInt(memory.address() + RingLayout.QUEUES_OFFSET);
        return Math.max(1, Math.min(readers.length, (queues - worker + workers - 1) / workers));
    }

    private static int following(int turn, int count) {
        return (turn + 1) % count;
    }
}
