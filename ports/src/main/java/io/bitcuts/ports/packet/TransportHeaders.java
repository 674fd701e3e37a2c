package io.bitcuts.ports.packet;

import io.bitcuts.rules.header.Transport;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;

/**
 * Reads any protocol's header with masks from a table, since a branch on the protocol would be mispredicted. All that
 * matters in a header is first gathered in one word, its digest:
 *
 * <pre>
 *  63       56 55         52 51  48 47              16 15           0
 * | byte 13   | data offset | zero | bytes 0 to 3     | bytes 4, 5   |
 *   TCP flags   of TCP               ports; ICMP type   UDP length
 * </pre>
 */
final class TransportHeaders {
    static final int LENGTH_OFFSET = 4;
    static final int TCP_FLAGS_OFFSET = 12;
    /** A digest reads no further than this. */
    static final int DIGEST_BYTES = 14;

    private static final long START = 0xFFFF_FFFF_FFFFL;
    private static final long TCP_FLAGS = 0xFFL << 56;
    private static final long TCP_DATA_OFFSET = 0xFL << 52;
    /** Keeps two of the zero bits, which turns words into bytes. */
    private static final int TCP_LENGTH_SHIFT = 50;

    private static final long PORTS = 0xFFFF_FFFFL << 16;
    private static final long ICMP_TYPE_AND_CODE = 0xFFFFL << 32;
    private static final long UDP_LENGTH = 0xFFFF;

    // A protocol's row of the table.
    private static final int PORT_BITS = 0;
    private static final int DETAIL_BITS = 8;
    private static final int PROTOCOL = 16;
    private static final int LENGTH_BITS = 24;
    private static final int FIXED_BYTES = 32;
    private static final int LEAST_BYTES = 40;
    private static final int DETAIL_ROTATION = 48;
    private static final int LENGTH_SHIFT = 56;
    private static final int ROW_BYTES = 64;

    private static final int PROTOCOLS = 256;
    private static final long TABLE =
            Arena.global().allocate((long) PROTOCOLS * ROW_BYTES, ROW_BYTES).address();

    static {
        for (int protocol = 0; protocol < PROTOCOLS; protocol++) {
            describe(protocol, 0, 0, 0);
        }
        describe(Transport.TCP, 20, TCP_FLAGS, TCP_DATA_OFFSET);
        describe(Transport.UDP, 8, 0, UDP_LENGTH);
        describe(Transport.UDP_LITE, 8, 0, 0);
        describe(Transport.SCTP, 12, 0, 0);
        describe(Transport.DCCP, 12, 0, 0);
        describe(Transport.ICMP, 8, ICMP_TYPE_AND_CODE, 0);
        describe(Transport.ICMPV6, 4, ICMP_TYPE_AND_CODE, 0);
    }

    private TransportHeaders() {}

    private static void describe(int protocol, int leastBytes, long detailBits, long lengthBits) {
        long row = row(protocol);
        RawMemory.putLong(row + PORT_BITS, Transport.hasPorts(protocol) ? PORTS >>> Short.SIZE : 0);
        RawMemory.putLong(row + DETAIL_BITS, detailBits);
        RawMemory.putInt(row + DETAIL_ROTATION, Long.numberOfTrailingZeros(detailBits) - Transport.DETAIL_SHIFT);
        RawMemory.putInt(row + LENGTH_SHIFT, protocol == Transport.TCP ? TCP_LENGTH_SHIFT : 0);
        RawMemory.putLong(row + PROTOCOL, Transport.of(0, 0, protocol, 0));
        RawMemory.putLong(row + LENGTH_BITS, lengthBits);
        RawMemory.putLong(row + FIXED_BYTES, lengthBits == 0 ? leastBytes : 0);
        RawMemory.putLong(row + LEAST_BYTES, leastBytes);
    }

    static long row(int protocol) {
        return TABLE + (protocol & PROTOCOLS - 1L) * ROW_BYTES;
    }

    /** Of a header with {@link #DIGEST_BYTES} readable. It also reads the last two bytes of the header before. */
    static long digest(long header) {
        long tcp = RawMemory.getLong(header + (DIGEST_BYTES - Long.BYTES)) & (TCP_FLAGS | TCP_DATA_OFFSET);
        return tcp | Wire.u64(header - Short.BYTES) & START;
    }

    /** Of a header that may be shorter. What cannot be read is taken as zero. */
    static long digest(long header, int readableBytes) {
        if (readableBytes >= DIGEST_BYTES) {
            return digest(header);
        } else if (readableBytes >= LENGTH_OFFSET + Short.BYTES) {
            return Wire.u64(header - Short.BYTES) & START;
        }
        return readableBytes >= Integer.BYTES ? Wire.u32(header) << Short.SIZE : 0;
    }

    /** The length of the protocol's shortest header; 0 for one that is not read. */
    static long leastBytes(long row) {
        return RawMemory.getLong(row + LEAST_BYTES);
    }

    /** The length that TCP gives its header, or UDP its datagram; for others {@link #leastBytes}. */
    static long statedBytes(long row, long digest) {
        return (digest & RawMemory.getLong(row + LENGTH_BITS)) >>> RawMemory.getInt(row + LENGTH_SHIFT)
                | RawMemory.getLong(row + FIXED_BYTES);
    }

    /** The key's {@link Transport} word. */
    static long word(long row, long digest) {
        long ports = Transport.ofPorts(digest >>> Short.SIZE & RawMemory.getLong(row + PORT_BITS));
        long detail = Long.rotateRight(
                digest & RawMemory.getLong(row + DETAIL_BITS), RawMemory.getInt(row + DETAIL_ROTATION));
        return ports | detail | RawMemory.getLong(row + PROTOCOL);
    }
}
