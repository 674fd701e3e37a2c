package io.bitcuts.ports.ring;

import io.bitcuts.ports.port.PortOptions.Role;

/**
 * The ring file. Numbers are little-endian. Each queue has one writer and one reader.
 *
 * <pre>
 * file    | header page | queue 0 to the dataplane | queue 0 to the generator | queue 1 to the dataplane | ...
 * header  | magic:8 | version:4 | queues in use:4 | removed:4 | had a generator:4 |
 * queue   | tail:8, at 0 | head:8, at 128 | records, from 256 | overhang |
 * record  | length:4 | frame | padding to a multiple of 64 |
 * </pre>
 *
 * A 64-byte frame, which has no FCS here, fills one cache line together with its length. Tail and head count the bytes
 * ever written and released. A record never wraps: one that starts near the end runs on into the overhang.
 */
final class RingLayout {
    /** "BCutRing" */
    static final long MAGIC = 0x676E_6952_7475_4342L;

    static final int VERSION = 1;
    static final int MAX_QUEUES = 64;
    static final int MAX_FRAME_BYTES = 9216;

    static final int VERSION_OFFSET = 8;
    static final int QUEUES_OFFSET = 12;
    static final int REMOVED_OFFSET = 16;
    static final int HAD_GENERATOR_OFFSET = 20;
    static final int HEADER_BYTES = 4096;

    static final int TAIL_OFFSET = 0;
    static final int HEAD_OFFSET = 128;
    static final int RECORDS_OFFSET = 256;
    static final int CAPACITY_BYTES = 128 * 1024;
    static final int QUEUE_BYTES = CAPACITY_BYTES + 12 * 1024;
    static final long FILE_BYTES = HEADER_BYTES + 2L * MAX_QUEUES * QUEUE_BYTES;

    static final int LINE_BYTES = 64;
    static final int FRAME_OFFSET = Integer.BYTES;
    static final int ONE_LINE_FRAME_BYTES = LINE_BYTES - FRAME_OFFSET;

    private RingLayout() {}

    static long queueOffset(int queue, Role reader) {
        return HEADER_BYTES + (2L * queue + (reader == Role.DATAPLANE ? 0 : 1)) * QUEUE_BYTES;
    }

    /** Inside the queue for any position, whatever the peer has written. */
    static long recordAddress(long queueAddress, long position) {
        return queueAddress + RECORDS_OFFSET + (position & CAPACITY_BYTES - LINE_BYTES);
    }

    static int recordBytes(int frameBytes) {
        return frameBytes + FRAME_OFFSET + LINE_BYTES - 1 & -LINE_BYTES;
    }

    static Role peerOf(Role role) {
        return role == Role.DATAPLANE ? Role.GENERATOR : Role.DATAPLANE;
    }
}
