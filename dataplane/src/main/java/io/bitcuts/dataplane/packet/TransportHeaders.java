package io.bitcuts.dataplane.packet;

import io.bitcuts.classifier.internal.key.Transport;
import io.bitcuts.classifier.internal.memory.RawMemory;
import java.lang.foreign.Arena;

/**
 * Reads any protocol's header with masks from a table, since a branch on the protocol would be mispredicted. All that
 * matters in a header is first gathered in one word, its digest:
 *
 * <pre>
 *  63                32 31          16 15          12 11   8 7         0
 * | bytes 0 to 3       | bytes 4, 5   | data offset  | zero | byte 13   |
 *   ports; ICMP type     UDP length     of TCP                TCP flags
 * </pre>
 */
final class TransportHeaders {
    static final int LENGTH_OFFSET = 4;
    static final int TCP_FLAGS_OFFSET = 12;
    /** A digest reads no further than this. */
    static final int DIGEST_BYTES = 14;

    private static final long TCP_BITS = 0xF0FF;
    private static final long TCP_FLAGS = 0xFF;
    /** With two of the zero bits, which turns words into bytes. */
    private static final long TCP_LENGTH = 0xFC00;

    private static final long UDP_LENGTH = 0xFFFFL << 16;
    private static final long ICMP_TYPE_AND_CODE = 0xFFFFL << 48;

    // The table has a column for each of these, with a row for each protocol.
    private static final int COLUMN_BYTES = 256 * Long.BYTES + 64;
    private static final int PORT_BITS = 0;
    private static final int DETAIL_MASK = COLUMN_BYTES;
    private static final int LENGTH_MASK = 2 * COLUMN_BYTES;
    private static final int LEAST_STATED_BYTES = 3 * COLUMN_BYTES;
    private static final int LEAST_BYTES = 4 * COLUMN_BYTES;
    private static final long TABLE =
            Arena.global().allocate(5L * COLUMN_BYTES, 64).address();

    static {
        describe(Transport.TCP, 20, TCP_FLAGS, TCP_LENGTH);
        describe(Transport.UDP, 8, 0, UDP_LENGTH);
        describe(Transport.UDP_LITE, 8, 0, 0);
        describe(Transport.SCTP, 12, 0, 0);
        describe(Transport.DCCP, 12, 0, 0);
        describe(Transport.ICMP, 8, ICMP_TYPE_AND_CODE, 0);
        describe(Transport.ICMPV6, 4, ICMP_TYPE_AND_CODE, 0);
    }

    private TransportHeaders() {}

    private static void describe(int protocol, int leastBytes, long detailMask, long lengthMask) {
        long row = row(protocol);
        RawMemory.putLong(row + PORT_BITS, Transport.hasPorts(protocol) ? Transport.PORT_BITS : 0);
        RawMemory.putLong(row + DETAIL_MASK, detailMask);
        RawMemory.putLong(row + LENGTH_MASK, lengthMask);
        RawMemory.putLong(row + LEAST_STATED_BYTES, lengthMask == 0 ? 0 : leastBytes);
        RawMemory.putLong(row + LEAST_BYTES, leastBytes);
    }

    private static long row(int protocol) {
        return TABLE + (protocol & 0xFFL) * Long.BYTES;
    }

    /** From the header's first eight bytes, of which six count, and its bytes 12 and 13. */
    static long digest(long firstBytes, int tcpOffsetAndFlags) {
        return firstBytes & ~0xFFFFL | tcpOffsetAndFlags & TCP_BITS;
    }

    /** The length of the protocol's shortest header; 0 for one that is not read. */
    static long leastBytes(int protocol) {
        return RawMemory.getLong(row(protocol) + LEAST_BYTES);
    }

    /** The length that TCP gives its header, or UDP its datagram; else 0. */
    static long statedBytes(int protocol, long digest) {
        return Long.compress(digest, RawMemory.getLong(row(protocol) + LENGTH_MASK));
    }

    static long leastStatedBytes(int protocol) {
        return RawMemory.getLong(row(protocol) + LEAST_STATED_BYTES);
    }

    /** The key's {@link Transport} word. */
    static long word(int protocol, long digest) {
        long ports = Long.expand(digest >>> Integer.SIZE, RawMemory.getLong(row(protocol) + PORT_BITS));
        long detail = Long.compress(digest, RawMemory.getLong(row(protocol) + DETAIL_MASK));
        return detail << Transport.DETAIL_SHIFT | (long) protocol << Transport.PROTOCOL_SHIFT | ports;
    }
}
