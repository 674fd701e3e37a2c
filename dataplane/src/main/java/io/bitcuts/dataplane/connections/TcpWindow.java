package io.bitcuts.dataplane.connections;

import static io.bitcuts.tables.memory.RawMemory.getInt;
import static io.bitcuts.tables.memory.RawMemory.putInt;

import io.bitcuts.ports.packet.Wire;
import io.bitcuts.tables.memory.RawMemory;

/**
 * Holds a locked connection's segments to the windows that its ends have announced, by Guido van Rooij's method ("Real
 * Stateful TCP Packet Filtering in IP Filter") with Linux's tolerances. Sequence numbers wrap, so only their
 * differences are compared. Each side has four numbers in the {@link Slot}:
 *
 * <pre>
 * 0                    4                    8                       12
 * | end of its data    | how far it may go  | its largest window    | highest that it acknowledged |
 * </pre>
 *
 * A largest window of zero means that the side has not been heard.
 */
final class TcpWindow {
    static final int INSIDE = 0;
    /** Stale or a little early. It passes, but changes no state. */
    static final int NEAR = 1;

    static final int OUTSIDE = 2;

    static final int DECLINED = -1;

    static final int END = 0;
    static final int LIMIT = 4;
    static final int LARGEST = 8;
    static final int HIGHEST_ACK = 12;
    private static final int SIDE_BYTES = 16;
    /** How old an acknowledgment may be, whatever the window. */
    private static final int LEAST_ACK_LAG = 66_000;

    private static final int DIGEST_MULTIPLIER = 0x9E37_79B1;

    /** The connection's status, which this and {@link TcpTracker} work on. */
    int status;

    static long side(long slot, int side) {
        return slot + Slot.SIDES + (long) side * SIDE_BYTES;
    }

    /** Starts a side from its SYN. */
    static void start(long side, int end, int window) {
        putInt(side + END, end);
        putInt(side + LIMIT, end);
        putInt(side + LARGEST, Math.max(1, window));
    }

    /** Makes both sides learn their numbers from their next segments. */
    static void forget(long slot) {
        putInt(side(slot, 0) + LARGEST, 0);
        putInt(side(slot, 1) + LARGEST, 0);
    }

    /** Says where a segment lies, and if it is inside, moves the windows. */
    int check(long slot, int from, TcpSegment segment) {
        long sender = side(slot, from);
        long receiver = side(slot, from ^ 1);
        int ack = segment.acknowledged;
        int sack = (status & TcpStatus.at(from ^ 1, TcpStatus.SACK)) != 0 ? segment.highestAcknowledged() : ack;
        int sequence = segment.sequence;
        int end = segment.end;
        if (segment.kind != TcpSegment.ACK || getInt(sender + LARGEST) == 0) {
            if (learn(slot, from, segment, sack)) {
                return INSIDE;
            }
            // Some stacks reset with the ACK flag and no number, and some answer a SYN with a sequence number of 0.
            boolean reset = segment.kind == TcpSegment.RST;
            if (!segment.has(TcpSegment.ACK_FLAG) || (reset && ack == 0)) {
                ack = getInt(receiver + END);
                sack = ack;
            }
            if (reset && sequence == 0 && TcpStatus.state(status) == TcpStatus.SYN_SENT) {
                sequence = getInt(sender + END);
                end = sequence;
            }
        }
        if (!isInside(sender, receiver, sequence, end, sack)) {
            int place = placeOfStray(slot, from, sequence, end, sack);
            return (status & TcpStatus.at(from, TcpStatus.LIBERAL)) != 0 ? INSIDE : place;
        }
        if (segment.has(TcpSegment.ACK_FLAG)) {
            status = noteAck(sender, from, status, ack);
        }
        int window = segment.window << (segment.has(TcpSegment.SYN_FLAG) ? 0 : TcpStatus.windowShift(status, from));
        status = advance(sender, receiver, from, status, end, ack, sack, window);
        if (segment.kind == TcpSegment.ACK) {
            status = countRepeats(slot, from, status, sequence, end, ack, segment.window);
        }
        return INSIDE;
    }

    /**
     * The short cut for a plain ACK without SACK blocks, from a side that has been heard. Returns the new status, or
     * {@link #DECLINED} with nothing changed.
     */
    static int checkPlainAck(long slot, int from, int status, long header, int dataBytes) {
        long sender = side(slot, from);
        long receiver = side(slot, from ^ 1);
        int sequence = (int) Wire.u32(header + 4);
        int ack = (int) Wire.u32(header + 8);
        int window = Wire.u16(header + 14);
        int end = sequence + dataBytes;
        if (getInt(sender + LARGEST) == 0 || !isInside(sender, receiver, sequence, end, ack)) {
            return DECLINED;
        }
        int scaled = window << TcpStatus.windowShift(status, from);
        int next = advance(sender, receiver, from, noteAck(sender, from, status, ack), end, ack, ack, scaled);
        return countRepeats(slot, from, next, sequence, end, ack, window);
    }

    private static boolean isInside(long sender, long receiver, int sequence, int end, int sack) {
        int inFlight = getInt(receiver + END) - sack;
        int room = getInt(sender + LIMIT) - sequence;
        return (inFlight | room | ackLag(sender) - inFlight) >= 0
                && (!isOld(sender, receiver, end) || getInt(receiver + LARGEST) == 0);
    }

    private static int ackLag(long sender) {
        return Math.max(getInt(sender + LARGEST), LEAST_ACK_LAG);
    }

    private static boolean isOld(long sender, long receiver, int end) {
        return end - getInt(sender + END) + getInt(receiver + LARGEST) < 0;
    }

    private int placeOfStray(long slot, int from, int sequence, int end, int sack) {
        long sender = side(slot, from);
        long receiver = side(slot, from ^ 1);
        int inFlight = getInt(receiver + END) - sack;
        if (inFlight < 0) {
            return OUTSIDE;
        }
        if (getInt(sender + LIMIT) - sequence >= 0) {
            return NEAR;
        }
        int excess = end - getInt(sender + LIMIT) + 1;
        if (isOld(sender, receiver, end)
                || inFlight > ackLag(sender)
                || excess <= 0
                || excess > getInt(receiver + LARGEST)) {
            return OUTSIDE;
        }
        // Some stacks send more than they were allowed, and their peers acknowledge it.
        putInt(sender + END, end);
        status |= TcpStatus.at(from, TcpStatus.UNACKNOWLEDGED);
        return NEAR;
    }

    /** Starts a side that has not been heard, or has started again. Returns whether nothing is left to check. */
    private boolean learn(long slot, int from, TcpSegment segment, int sack) {
        long sender = side(slot, from);
        long receiver = side(slot, from ^ 1);
        boolean heard = getInt(sender + LARGEST) != 0;
        if (segment.has(TcpSegment.SYN_FLAG)) {
            int state = TcpStatus.state(status);
            boolean opening = state == TcpStatus.SYN_SENT || state == TcpStatus.SYN_RECV;
            // A stray answer before the true one must not set the numbers that this is held to.
            boolean answers = state == TcpStatus.SYN_SENT
                    && segment.kind == TcpSegment.SYN_ACK
                    && segment.acknowledged == getInt(receiver + END);
            if (heard && !answers && !(opening && segment.end - getInt(sender + END) > 0)) {
                return false;
            }
            start(sender, segment.end, segment.window);
            takeOffers(from, segment);
            return segment.kind == TcpSegment.SYN && (!heard || from == 1);
        }
        if (!heard) {
            int window = Math.max(1, segment.window << TcpStatus.windowShift(status, from));
            start(sender, segment.end, window);
            putInt(sender + LIMIT, segment.end + window);
            if (getInt(receiver + LARGEST) == 0) {
                putInt(receiver + END, sack);
                putInt(receiver + LIMIT, sack);
            } else if (sack == getInt(receiver + END) + 1) {
                // What we took for the receiver's end was a keep-alive, which lies one before it.
                putInt(receiver + END, sack);
            }
        }
        return false;
    }

    void takeOffers(int from, TcpSegment syn) {
        if (syn.hasOptions()) {
            status =
                    TcpStatus.withBits(status, from, TcpStatus.bitsOf(status, from) & TcpStatus.LIBERAL | syn.offers());
        }
        int opener = TcpStatus.bitsOf(status, 0) & TcpStatus.SCALE;
        int answerer = TcpStatus.bitsOf(status, 1) & TcpStatus.SCALE;
        if (from == 1 && (opener == 0 || answerer == 0)) {
            // Windows are scaled only if both sides offer it (RFC 7323).
            status &= ~(TcpStatus.SCALE * TcpStatus.BOTH_SIDES);
            status |= Integer.signum(opener) | TcpStatus.at(1, Integer.signum(answerer));
        }
    }

    private static int noteAck(long sender, int from, int status, int ack) {
        int highest = (status & TcpStatus.at(from, TcpStatus.HAS_ACKED)) == 0 ? ack : getInt(sender + HIGHEST_ACK);
        putInt(sender + HIGHEST_ACK, highest + Math.max(0, ack - highest));
        return status | TcpStatus.at(from, TcpStatus.HAS_ACKED);
    }

    /** Whether a segment brings data or only acknowledges cannot be predicted, so this does not branch on it. */
    private static int advance(
            long sender, long receiver, int from, int status, int end, int ack, int sack, int window) {
        int sent = getInt(sender + END);
        int fresh = Math.max(0, end - sent);
        int beyond = end - getInt(sender + LIMIT);
        int limit = getInt(receiver + LIMIT);
        int settled = TcpStatus.at(from ^ 1, TcpStatus.UNACKNOWLEDGED) & zeroMask(ack ^ getInt(receiver + END));
        putInt(sender + LARGEST, Math.max(getInt(sender + LARGEST), window + sack - ack));
        putInt(sender + END, sent + fresh);
        // A closed window still admits a probe of one byte.
        putInt(receiver + LIMIT, limit + Math.max(0, sack + Math.max(1, window) - limit));
        if (beyond > 0 && getInt(receiver + LARGEST) != 0) {
            putInt(receiver + LARGEST, getInt(receiver + LARGEST) + beyond);
        }
        return (status | TcpStatus.at(from, TcpStatus.UNACKNOWLEDGED) & -fresh >> 31) & ~settled;
    }

    /** Repeats only shorten a timeout, so a byte's digest of the last segment is enough to know it again. */
    private static int countRepeats(long slot, int from, int status, int sequence, int end, int ack, int window) {
        byte digest = (byte) ((sequence + Integer.rotateLeft(ack, 11) + (window << 19)) * DIGEST_MULTIPLIER >>> 24);
        int difference = TcpStatus.lastSide(status) ^ from
                | getInt(slot + Slot.LAST_END) ^ end
                | RawMemory.getByte(slot + Slot.DIGEST) ^ digest;
        int repeats = Math.min((status & TcpStatus.REPEATS) + TcpStatus.ONE_REPEAT, TcpStatus.REPEATS);
        RawMemory.putByte(slot + Slot.DIGEST, digest);
        return remember(slot, status & ~TcpStatus.REPEATS | repeats & zeroMask(difference), end, window);
    }

    /** Keeps a segment's end, and in the status that it returns, whether its window was closed. */
    static int remember(long slot, int status, int end, int window) {
        putInt(slot + Slot.LAST_END, end);
        return status & ~TcpStatus.ZERO_WINDOW | TcpStatus.ZERO_WINDOW & window - 1 >> 31;
    }

    /** All ones for zero, and zero for any other number. */
    private static int zeroMask(int number) {
        return (number - 1 & ~number) >> 31;
    }
}
