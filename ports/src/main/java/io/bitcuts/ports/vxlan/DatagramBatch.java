package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * An array for sendmmsg or recvmmsg. A message is one datagram, or a run of datagrams that the kernel treats as one:
 * they lie end to end, and all but the last have the length that the message's one control entry names.
 *
 * <pre>
 *           0         8            16      24         32          40             48        56         64
 * mmsghdr   | name    | name len   | iov   | iovlen   | control   | controllen   | flags   | length   |
 *
 *           0         8          16       24        28       32          40
 * extra     | base    | length   | size   | level   | type   | segment   |
 *           '----- iovec --------'------------- cmsghdr -----------------'
 * </pre>
 */
final class DatagramBatch {
    static final int CAPACITY = FrameBurst.CAPACITY;

    private static final int NAME_LENGTH = 8;
    private static final int IOV = 16;
    private static final int IOV_COUNT = 24;
    private static final int CONTROL = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int LENGTH = 56;
    private static final int HEADER_BYTES = 64;

    private static final int IOV_LENGTH = 8;
    private static final int ENTRY = 16;
    private static final int LEVEL = 24;
    private static final int TYPE = 28;
    private static final int SEGMENT = 32;
    private static final int EXTRA_BYTES = 40;

    private final MemorySegment memory = Arena.ofAuto().allocate((long) CAPACITY * (HEADER_BYTES + EXTRA_BYTES), 64);

    DatagramBatch() {
        for (int index = 0; index < CAPACITY; index++) {
            RawMemory.putLong(address(index) + IOV, extra(index));
            RawMemory.putLong(address(index) + IOV_COUNT, 1);
            RawMemory.putLong(address(index) + CONTROL, extra(index) + ENTRY);
        }
    }

    long address(int index) {
        return memory.address() + (long) index * HEADER_BYTES;
    }

    private long extra(int index) {
        return address(CAPACITY) + (long) index * EXTRA_BYTES;
    }

    /** The caller keeps the address's memory reachable. */
    void addressTo(MemorySegment peer) {
        for (int index = 0; index < CAPACITY; index++) {
            RawMemory.putLong(address(index), peer.address());
            RawMemory.putInt(address(index) + NAME_LENGTH, (int) peer.byteSize());
            RawMemory.putLong(extra(index) + ENTRY, SEGMENT - ENTRY + Short.BYTES);
            RawMemory.putInt(extra(index) + LEVEL, UdpSocket.SOL_UDP);
            RawMemory.putInt(extra(index) + TYPE, UdpSocket.UDP_SEGMENT);
        }
    }

    void offer(int index, long data, int lengthBytes, int segmentBytes) {
        set(index, data, lengthBytes, segmentBytes < lengthBytes);
        RawMemory.putShort(extra(index) + SEGMENT, (short) segmentBytes);
    }

    /** Needed again after each receive into it. */
    void expect(int index, long data, int roomBytes) {
        set(index, data, roomBytes, true);
    }

    private void set(int index, long data, int bytes, boolean withControl) {
        RawMemory.putLong(extra(index), data);
        RawMemory.putLong(extra(index) + IOV_LENGTH, bytes);
        RawMemory.putLong(address(index) + CONTROL_LENGTH, withControl ? EXTRA_BYTES - ENTRY : 0);
    }

    int receivedBytes(int index) {
        return RawMemory.getInt(address(index) + LENGTH);
    }

    /** UDP_GRO is the only control entry that the socket asks for. */
    int receivedSegmentBytes(int index) {
        boolean run = RawMemory.getLong(address(index) + CONTROL_LENGTH) != 0;
        return run ? RawMemory.getInt(extra(index) + SEGMENT) : receivedBytes(index);
    }
}
