package io.bitcuts.dataplane.connections;

import static io.bitcuts.ports.packet.Wire.u16;
import static io.bitcuts.ports.packet.Wire.u32;
import static io.bitcuts.ports.packet.Wire.u8;

/** The header of the TCP segment in hand. */
final class TcpSegment {
    // The kinds of segment. Zero is one whose flags no TCP sends together.
    static final int BAD = 0;
    static final int SYN = 1;
    static final int SYN_ACK = 2;
    static final int FIN = 3;
    static final int ACK = 4;
    static final int RST = 5;

    static final int HEADER_BYTES = 20;
    static final int FLAGS_OFFSET = 13;
    static final int FIN_FLAG = 0x01;
    static final int SYN_FLAG = 0x02;
    static final int RST_FLAG = 0x04;
    static final int ACK_FLAG = 0x10;
    private static final int URG_FLAG = 0x20;
    private static final int TELLING_FLAGS = FIN_FLAG | SYN_FLAG | RST_FLAG | ACK_FLAG | URG_FLAG;

    private static final int END_OF_OPTIONS = 0;
    private static final int PADDING = 1;
    private static final int WINDOW_SCALE = 3;
    private static final int SACK_PERMITTED = 4;
    private static final int SACK = 5;
    private static final int SACK_BLOCK_BYTES = 8;
    private static final int MAX_SCALE = 14;
    /** Two bytes of padding and a timestamp, which is all that most segments have. */
    private static final int TIMESTAMP_START = 0x0101_080A;

    private static final int TIMESTAMP_BYTES = 12;

    int flags;
    int kind;
    int sequence;
    int acknowledged;
    /** The sequence number after this segment. */
    int end;

    int window;
    private long options;
    private int optionBytes;

    /** Reads a header that has at least {@link #HEADER_BYTES} of these {@code bytes}. */
    void read(long header, int bytes) {
        int offsetAndFlags = u16(header + 12);
        int headerBytes = Math.min(offsetAndFlags >>> 12 << 2, bytes);
        flags = offsetAndFlags & 0xFF;
        kind = kindOf(flags);
        sequence = (int) u32(header + 4);
        acknowledged = (int) u32(header + 8);
        window = u16(header + 14);
        end = sequence + bytes - headerBytes + (flags & FIN_FLAG) + (flags >>> 1 & 1);
        options = header + HEADER_BYTES;
        optionBytes = headerBytes - HEADER_BYTES;
    }

    /** Whether a segment can be a connection's first: a SYN, or an ACK from the middle of one. */
    static boolean canOpen(int flags) {
        int kind = kindOf(flags);
        return kind == SYN || kind == ACK;
    }

    static int kindOf(int flags) {
        int telling = flags & TELLING_FLAGS;
        if (telling == ACK_FLAG) {
            return ACK;
        }
        return switch (telling) {
            case SYN_FLAG, SYN_FLAG | URG_FLAG -> SYN;
            case SYN_FLAG | ACK_FLAG -> SYN_ACK;
            case FIN_FLAG | ACK_FLAG, FIN_FLAG | ACK_FLAG | URG_FLAG -> FIN;
            case ACK_FLAG | URG_FLAG -> ACK;
            case RST_FLAG, RST_FLAG | ACK_FLAG -> RST;
            default -> BAD;
        };
    }

    /** The bytes of data in a segment that only acknowledges, with no option but a timestamp. Negative for any other. */
    static int dataOfPlainAck(long header, int bytes) {
        int shape = u16(header + 12) & (0xF000 | TELLING_FLAGS);
        if (shape == (HEADER_BYTES << 10 | ACK_FLAG)) {
            return bytes - HEADER_BYTES;
        }
        int dataBytes = bytes - HEADER_BYTES - TIMESTAMP_BYTES;
        boolean timestamp = shape == (HEADER_BYTES + TIMESTAMP_BYTES << 10 | ACK_FLAG)
                && dataBytes >= 0
                && (int) u32(header + HEADER_BYTES) == TIMESTAMP_START;
        return timestamp ? dataBytes : -1;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    boolean hasOptions() {
        return optionBytes > 0;
    }

    /** What a SYN offers, as a side's bits of {@link TcpStatus}. */
    int offers() {
        int bits = 0;
        for (int at = 0, length; (length = optionLength(at)) > 0; at += length) {
            int option = u8(options + at);
            if (option == SACK_PERMITTED && length == 2) {
                bits |= TcpStatus.SACK;
            } else if (option == WINDOW_SCALE && length == 3) {
                bits = bits & ~TcpStatus.SCALE | Math.min(u8(options + at + 2), MAX_SCALE) + 1;
            }
        }
        return bits;
    }

    /** The highest number that it acknowledges, selectively or not. */
    int highestAcknowledged() {
        boolean usual = optionBytes <= 0 || (optionBytes == TIMESTAMP_BYTES && (int) u32(options) == TIMESTAMP_START);
        return usual ? acknowledged : highestInBlocks();
    }

    private int highestInBlocks() {
        int highest = acknowledged;
        for (int at = 0, length; (length = optionLength(at)) > 0; at += length) {
            if (u8(options + at) == SACK && length > 2 && length % SACK_BLOCK_BYTES == 2) {
                for (int edge = at + 2 + Integer.BYTES; edge < at + length; edge += SACK_BLOCK_BYTES) {
                    highest += Math.max(0, (int) u32(options + edge) - highest);
                }
                break;
            }
        }
        return highest;
    }

    /** Zero where the options end, or stop making sense. */
    private int optionLength(int at) {
        int option = at < optionBytes ? u8(options + at) : END_OF_OPTIONS;
        if (option == END_OF_OPTIONS || option == PADDING) {
            return option;
        }
        int length = at + 1 < optionBytes ? u8(options + at + 1) : 0;
        return length < 2 || at + length > optionBytes ? 0 : length;
    }
}
