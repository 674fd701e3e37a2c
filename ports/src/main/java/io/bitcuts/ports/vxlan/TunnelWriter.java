package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Wraps a burst and sends it in one system call. Neighbours of one length cross the kernel's stack as one message. */
final class TunnelWriter {
    private static final int EIO = 5;
    private static final int EAGAIN = 11;
    private static final int EINVAL = 22;
    private static final int EMSGSIZE = 90;
    private static final int ENOBUFS = 105;
    /** A run must fit one IP packet, with its headers. */
    private static final int MAX_RUN_BYTES = 65_000;

    private static final int MAX_DATAGRAM_BYTES = VxlanHeader.BYTES + VxlanHeader.MAX_FRAME_BYTES;

    private final UdpSocket socket;
    private final int vni;
    private final Losses losses;
    private final MemorySegment peer;
    private final DatagramBatch messages = new DatagramBatch();
    private final MemorySegment datagrams =
            Arena.ofAuto().allocate((long) FrameBurst.CAPACITY * MAX_DATAGRAM_BYTES, 64);
    /** Where in the burst each message starts, and the last one ends. */
    private final int[] starts = new int[DatagramBatch.CAPACITY + 1];

    private int maxSegmentBytes;

    TunnelWriter(UdpSocket socket, VxlanSpec spec, boolean segmenting, Losses losses) {
        this.socket = socket;
        this.vni = spec.vni();
        this.losses = losses;
        this.peer = UdpSocket.nativeAddress(spec.peer());
        this.maxSegmentBytes = segmenting ? MAX_DATAGRAM_BYTES : 0;
        messages.addressTo(peer);
    }

    int transmit(FrameBurst burst, int from) {
        int count = wrap(burst, from);
        int message = 0;
        while (message < count) {
            int result = socket.send(messages.address(message), count - message);
            int frames = starts[message + 1] - starts[message];
            if (result > 0) {
                message += result;
            } else if (result == -EAGAIN || result == -ENOBUFS) {
                break;
            } else if (frames > 1 && (result == -EINVAL || result == -EMSGSIZE || result == -EIO)) {
                // Only a datagram on its own can be fragmented to fit the path. EIO is a route that cannot segment.
                maxSegmentBytes = result == -EIO ? 0 : VxlanHeader.BYTES + burst.length(starts[message]) - 1;
                count = wrap(burst, starts[message]);
                message = 0;
            } else {
                losses.transmitErrors.addAndGet(frames);
                message++;
            }
        }
        return starts[message] - from;
    }

    /** Returns how many messages the frames make. */
    private int wrap(FrameBurst burst, int from) {
        long end = datagrams.address();
        int count = 0;
        int index = from;
        while (index < burst.size()) {
            starts[count] = index;
            long start = end;
            int frameBytes = burst.length(index);
            int segmentBytes = VxlanHeader.BYTES + frameBytes;
            do {
                VxlanHeader.write(end, vni);
                MemorySegment.copy(
                        RawMemory.ALL, burst.address(index++), RawMemory.ALL, end + VxlanHeader.BYTES, frameBytes);
                end += segmentBytes;
            } while (index < burst.size()
                    && burst.length(index) == frameBytes
                    && segmentBytes <= maxSegmentBytes
                    && end - start + segmentBytes <= MAX_RUN_BYTES);
            messages.offer(count++, start, (int) (end - start), segmentBytes);
        }
        starts[count] = index;
        return count;
    }
}
