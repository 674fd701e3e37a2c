package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.frame.FrameBurst;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Unwraps a socket's datagrams where the kernel put them. */
final class TunnelReader {
    private static final int EAGAIN = 11;
    /** Any message fits. The odd cache line keeps the first bytes of the messages out of one set of the cache. */
    private static final int ROOM_BYTES = (1 << 16) + 64;

    private final UdpSocket socket;
    private final int vni;
    private final Losses losses;
    private final DatagramBatch messages = new DatagramBatch();
    private final MemorySegment rooms = Arena.ofAuto().allocate((long) DatagramBatch.CAPACITY * ROOM_BYTES, 64);
    private volatile boolean sawRuns;

    // A batch may hold many bursts.
    private int filled = DatagramBatch.CAPACITY;
    private int message = DatagramBatch.CAPACITY;
    private int offset;

    TunnelReader(UdpSocket socket, int vni, Losses losses) {
        this.socket = socket;
        this.vni = vni;
        this.losses = losses;
    }

    int receive(FrameBurst burst) {
        if (message == filled) {
            readBatch();
        }
        int count = 0;
        while (message < filled && count < FrameBurst.CAPACITY) {
            int leftBytes = messages.receivedBytes(message) - offset;
            int datagramBytes = Math.min(leftBytes, messages.receivedSegmentBytes(message));
            long datagram = room(message) + offset;
            if (admits(datagram, datagramBytes)) {
                burst.set(count++, datagram + VxlanHeader.BYTES, datagramBytes - VxlanHeader.BYTES);
            }
            offset += datagramBytes;
            if (datagramBytes == leftBytes) {
                message++;
                offset = 0;
            } else if (!sawRuns) {
                sawRuns = true;
            }
        }
        burst.size(count);
        return count;
    }

    private long room(int index) {
        return rooms.address() + (long) index * ROOM_BYTES;
    }

    /** An error on a datagram socket concerns one datagram, so the socket stays open. */
    private void readBatch() {
        for (int index = 0; index < filled; index++) {
            messages.expect(index, room(index), ROOM_BYTES);
        }
        int result = socket.receive(messages.address(0), DatagramBatch.CAPACITY);
        if (result < 0 && result != -EAGAIN) {
            losses.receiveErrors.incrementAndGet();
        }
        filled = Math.max(result, 0);
        message = 0;
    }

    private boolean admits(long datagram, int datagramBytes) {
        if (!VxlanHeader.valid(datagram, datagramBytes)) {
            losses.notVxlan.incrementAndGet();
        } else if (VxlanHeader.vni(datagram) != vni) {
            losses.otherVni.incrementAndGet();
        } else if (datagramBytes > VxlanHeader.BYTES + VxlanHeader.MAX_FRAME_BYTES) {
            losses.tooLong.incrementAndGet();
        } else {
            return true;
        }
        return false;
    }

    /** Whether any message has held more than one datagram. */
    boolean sawRuns() {
        return sawRuns;
    }
}
