package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * The worker's side of a tunnel. Netty allocates for every datagram, so it runs on a thread of its own, and frames
 * pass between the two through a ring in each direction.
 */
final class VxlanQueue implements PortQueue {
    /** Jumbo frames fit, as cloud networks mirror them. */
    static final int MAX_FRAME_BYTES = 9216;

    static final int FRAME_MESSAGE = 1;

    private static final int INBOUND_BYTES = 4 << 20;
    /** Small, so that a sender learns soon that the socket cannot keep up. */
    private static final int OUTBOUND_BYTES = 256 << 10;

    final RingBuffer inbound = ring(INBOUND_BYTES);
    final RingBuffer outbound = ring(OUTBOUND_BYTES);
    /** Frames from the outbound ring that the socket has sent or refused. */
    final AtomicLong finished = new AtomicLong();

    private final Runnable wakeSender;
    private final MemorySegment slots = Arena.ofAuto().allocate((long) FrameBurst.CAPACITY * MAX_FRAME_BYTES, 64);
    private final UnsafeBuffer slotView = new UnsafeBuffer(slots.address(), (int) slots.byteSize());
    private final int[] lengths = new int[FrameBurst.CAPACITY];
    private final MessageHandler keeper = this::keep;
    private int kept;

    private final UnsafeBuffer frameView = new UnsafeBuffer(0, 0);
    private long taken;

    VxlanQueue(Runnable wakeSender) {
        this.wakeSender = wakeSender;
    }

    private static RingBuffer ring(int bytes) {
        MemorySegment memory = Arena.ofAuto().allocate((long) bytes + RingBufferDescriptor.TRAILER_LENGTH, 64);
        return new OneToOneRingBuffer(new UnsafeBuffer(memory.asByteBuffer()));
    }

    @Override
    public int receive(FrameBurst burst) {
        kept = 0;
        inbound.read(keeper, FrameBurst.CAPACITY);
        for (int index = 0; index < kept; index++) {
            burst.set(index, slots.address() + (long) index * MAX_FRAME_BYTES, lengths[index]);
        }
        burst.size(kept);
        return kept;
    }

    /** The ring takes its space back at once, and frames must last until the next receive. */
    private void keep(int type, MutableDirectBuffer ring, int offset, int length) {
        slotView.putBytes(kept * MAX_FRAME_BYTES, ring, offset, length);
        lengths[kept++] = length;
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        int index = from;
        for (; index < burst.size(); index++) {
            frameView.wrap(burst.address(index), burst.length(index));
            if (!outbound.write(FRAME_MESSAGE, frameView, 0, burst.length(index))) {
                break;
            }
        }
        if (index > from) {
            taken += index - from;
            wakeSender.run();
        }
        return index - from;
    }

    @Override
    public boolean flush() {
        return finished.get() != taken;
    }
}
