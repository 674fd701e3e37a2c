package io.bitcuts.dataplane.connections;

import static io.bitcuts.tables.memory.RawMemory.getInt;
import static io.bitcuts.tables.memory.RawMemory.putInt;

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
        int receiverWindow = getInt(receiver + LARGEST);
        int unsent = sack - getInt(receiver + END);
        boolean early = sequence - getInt(sender + LIMIT) > 0;
        boolean oldData = end - getInt(sender + END) + receiverWindow < 0;
        boolean oldAck = unsent + Math.max(getInt(sender + LARGEST), LEAST_ACK_LAG) < 0;
        if (early || unsent > 0 || (oldData && receiverWindow != 0) || oldAck) {
            int place = early || unsent > 0 ? OUTSIDE : NEAR;
            int excess = end - getInt(sender + LIMIT) + 1;
            if (early && unsent <= 0 && !oldData && !oldAck && excess > 0 && excess <= receiverWindow) {
                // Some stacks send more than they were allowed, and their peers acknowledge it.
                putInt(sender + END, end);
                status |= TcpStatus.at(from, TcpStatus.UNACKNOWLEDGED);
                place = NEAR;
            }
            return (status & TcpStatus.at(from, TcpStatus.LIBERAL)) != 0 ? INSIDE : place;
        }
        advance(slot, from, segment, end, ack, sack);
        if (segment.kind == TcpSegment.ACK) {
            countRepeats(slot, from, segment);
        }
        return INSIDE;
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

    /** Whether a segment brings data or only acknowledges cannot be predicted, so this does not branch on it. */
    private void advance(long slot, int from, TcpSegment segment, int end, int ack, int sack) {
        long sender = side(slot, from);
        long receiver = side(slot, from ^ 1);
        int bits = status;
        int window = segment.window << (segment.has(TcpSegment.SYN_FLAG) ? 0 : TcpStatus.windowShift(bits, from));
        putInt(sender + LARGEST, Math.max(getInt(sender + LARGEST), window + sack - ack));
        int fresh = Math.max(0, end - getInt(sender + END));
        putInt(sender + END, getInt(sender + END) + fresh);
        bits |= TcpStatus.at(from, TcpStatus.UNACKNOWLEDGED) & -fresh >> 31;
        if (segment.has(TcpSegment.ACK_FLAG)) {
            int highest = (bits & TcpStatus.at(from, TcpStatus.HAS_ACKED)) == 0 ? ack : getInt(sender + HIGHEST_ACK);
            putInt(sender + HIGHEST_ACK, highest + Math.max(0, ack - highest));
            bits |= TcpStatus.at(from, TcpStatus.HAS_ACKED);
        }
        int beyond = end - getInt(sender + LIMIT);
        if (beyond > 0 && getInt(receiver + LARGEST) != 0) {
            putInt(receiver + LARGEST, getInt(receiver + LARGEST) + beyond);
        }
        // A closed window still admits a probe of one byte.
        int limit = getInt(receiver + LIMIT);
        putInt(receiver + LIMIT, limit + Math.max(0, sack + Math.max(1, window) - limit));
        status = bits & ~(TcpStatus.at(from ^ 1, TcpStatus.UNACKNOWLEDGED) & zeroMask(ack ^ getInt(receiver + END)));
    }

    /** Repeats only shorten a timeout, so a byte's digest of the last segment is enough to know it again. */
    private void countRepeats(long slot, int from, TcpSegment segment) {
        int mixed = segment.sequence + Integer.rotateLeft(segment.acknowledged, 11) + (segment.window << 19);
        byte digest = (byte) (mixed * DIGEST_MULTIPLIER >>> 24);
        int difference = TcpStatus.lastSide(status) ^ from
                | getInt(slot + Slot.LAST_END) ^ segment.end
                | RawMemory.getByte(slot + Slot.DIGEST) ^ digest;
        int repeats = Math.min((status & TcpStatus.REPEATS) + TcpStatus.ONE_REPEAT, TcpStatus.REPEATS);
        status = status & ~TcpStatus.REPEATS | repeats & zeroMask(difference);
        RawMemory.putByte(slot + Slot.DIGEST, digest);
        remember(slot, segment);
    }

    void remember(long slot, TcpSegment segment) {
        putInt(slot + Slot.LAST_END, segment.end);
        status = status & ~TcpStatus.ZERO_WINDOW | TcpStatus.ZERO_WINDOW & segment.window - 1 >> 31;
    }

    /** All ones for zero, and zero for any other number. */
    private static int zeroMask(int number) {
        return (number - 1 & ~number) >> 31;
    }
}
