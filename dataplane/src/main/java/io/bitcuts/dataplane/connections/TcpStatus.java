package io.bitcuts.dataplane.connections;

import java.util.List;

/**
 * TCP's part of a {@link Slot}'s status. The last segment is the last that was accepted or let through unheeded.
 *
 * <pre>
 *   27        26            25     24 23          22     20 19   16 15       8 7      0
 * | FIN seen | zero window | repeats | last side | last kind | state | answerer | opener |
 *
 *            7         6                5         4      3             0
 * a side   | has acked | unacknowledged | liberal | SACK | window scale + 1 |
 * </pre>
 */
final class TcpStatus {
    // The states, in the order of their timeouts.
    static final int NONE = 0;
    static final int SYN_SENT = 1;
    static final int SYN_RECV = 2;
    static final int ESTABLISHED = 3;
    static final int FIN_WAIT = 4;
    static final int CLOSE_WAIT = 5;
    static final int LAST_ACK = 6;
    static final int TIME_WAIT = 7;
    static final int CLOSE = 8;
    /** Both sides have sent a SYN. */
    static final int SYN_SENT2 = 9;

    /** Zero if the side did not offer to scale its window. */
    static final int SCALE = 0xF;

    static final int SACK = 1 << 4;
    /** The handshake was not seen, so the windows' scale is unknown and they are not enforced. */
    static final int LIBERAL = 1 << 5;

    static final int UNACKNOWLEDGED = 1 << 6;
    static final int HAS_ACKED = 1 << 7;
    /** Times a side's bits, those of both. */
    static final int BOTH_SIDES = 0x101;

    static final int ONE_REPEAT = 1 << 24;
    static final int REPEATS = 3 * ONE_REPEAT;
    static final int ZERO_WINDOW = 1 << 26;
    static final int FIN_SEEN = 1 << 27;

    private static final int STATE_SHIFT = 16;
    private static final int LAST_SHIFT = 20;
    private static final List<String> NAMES = List.of(
            "",
            "SYN_SENT",
            "SYN_RECV",
            "ESTABLISHED",
            "FIN_WAIT",
            "CLOSE_WAIT",
            "LAST_ACK",
            "TIME_WAIT",
            "CLOSE",
            "SYN_SENT2");

    private TcpStatus() {}

    static int state(int status) {
        return status >>> STATE_SHIFT & 0xF;
    }

    static String stateName(int status) {
        return NAMES.get(state(status));
    }

    static int withState(int status, int state) {
        return status & ~(0xF << STATE_SHIFT) | state << STATE_SHIFT;
    }

    static boolean closed(int status) {
        return state(status) == TIME_WAIT || state(status) == CLOSE;
    }

    static int lastKind(int status) {
        return status >>> LAST_SHIFT & 7;
    }

    static int lastSide(int status) {
        return status >>> LAST_SHIFT + 3 & 1;
    }

    static boolean lastWas(int status, int kind, int side) {
        return lastKind(status) == kind && lastSide(status) == side;
    }

    static int withLast(int status, int kind, int side) {
        return status & ~(0xF << LAST_SHIFT) | (side << 3 | kind) << LAST_SHIFT;
    }

    static int bitsOf(int status, int side) {
        return status >>> side * Byte.SIZE & 0xFF;
    }

    /** A side's bits, moved to their place in the status. */
    static int at(int side, int bits) {
        return bits << side * Byte.SIZE;
    }

    static int withBits(int status, int side, int bits) {
        return status & ~at(side, 0xFF) | at(side, bits);
    }

    static int windowShift(int status, int side) {
        return Math.max(0, (bitsOf(status, side) & SCALE) - 1);
    }
}
