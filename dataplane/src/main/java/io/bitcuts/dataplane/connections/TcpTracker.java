package io.bitcuts.dataplane.connections;

import static io.bitcuts.dataplane.connections.TcpSegment.ACK;
import static io.bitcuts.dataplane.connections.TcpSegment.FIN;
import static io.bitcuts.dataplane.connections.TcpSegment.RST;
import static io.bitcuts.dataplane.connections.TcpSegment.SYN;
import static io.bitcuts.dataplane.connections.TcpSegment.SYN_ACK;
import static io.bitcuts.tables.memory.RawMemory.getInt;

import io.bitcuts.tables.memory.RawMemory;

/** Takes a locked TCP connection through one segment, to the result that Linux has with its default settings. */
final class TcpTracker {
    static final int VALID = 0;
    static final int INVALID = 1;
    /** The connection was over, and this SYN starts another. */
    static final int REOPENS = 2;

    // Beside an unheeded SYN's offers, in the annex.
    private static final int AWAITS_CHALLENGE = 1 << 5;
    private static final int SIMULTANEOUS = 1 << 6;

    /** The segment has been dealt with; in place of a next state. */
    private static final int PASSES = -3;

    private static final int SHORT_TIMEOUT = 120 * Ticks.PER_SECOND;

    final TcpSegment segment = new TcpSegment();
    private final TcpWindow window = new TcpWindow();
    private final int[] timeoutOfState = new int[TcpStatus.SYN_SENT2 + 1];
    /** By {@link #timeoutIndex}. */
    private final int[] timeoutOfPlainAck = new int[64];

    private final int stalledTimeout;
    private final int unacknowledgedTimeout;

    TcpTracker(int[] timeouts) {
        System.arraycopy(timeouts, Timeout.TCP_SYN_SENT.ordinal(), timeoutOfState, TcpStatus.SYN_SENT, TcpStatus.CLOSE);
        timeoutOfState[TcpStatus.SYN_SENT2] = timeoutOfState[TcpStatus.SYN_SENT];
        stalledTimeout = timeouts[Timeout.TCP_MAX_RETRANS.ordinal()];
        unacknowledgedTimeout = timeouts[Timeout.TCP_UNACKNOWLEDGED.ordinal()];
        for (int index = 0; index < timeoutOfPlainAck.length; index++) {
            int status = index >>> 1 << 24 | (index & 1) * TcpStatus.UNACKNOWLEDGED;
            timeoutOfPlainAck[timeoutIndex(status)] = timeout(status, TcpStatus.ESTABLISHED, ACK);
        }
    }

    /** The connection's status after the last call. */
    int status() {
        return window.status;
    }

    void open(long slot, int status, int now) {
        long opener = TcpWindow.side(slot, 0);
        TcpWindow.start(opener, segment.end, segment.window);
        window.status = status;
        if (segment.kind == SYN) {
            window.takeOffers(0, segment);
            window.status = TcpStatus.withState(TcpStatus.withLast(window.status, SYN, 0), TcpStatus.SYN_SENT);
            Slot.expireAt(slot, now + timeoutOfState[TcpStatus.SYN_SENT]);
        } else {
            RawMemory.putInt(opener + TcpWindow.LIMIT, segment.end + Math.max(1, segment.window));
            window.status |= (TcpStatus.SACK | TcpStatus.LIBERAL) * TcpStatus.BOTH_SIDES;
            follow(slot, 0, TcpStatus.ESTABLISHED, now);
        }
        RawMemory.putByte(slot + Slot.FIRST_FLAGS, (byte) segment.flags);
    }

    /**
     * The short cut for the commonest segment: an ACK in the window of an established connection. Returns the new status,
     * or {@link TcpWindow#DECLINED} with nothing changed.
     */
    int updatePlainly(long slot, int status, int from, long header, int bytes, int now) {
        int dataBytes = TcpSegment.dataOfPlainAck(header, bytes);
        if (dataBytes < 0 || TcpStatus.state(status) != TcpStatus.ESTABLISHED) {
            return TcpWindow.DECLINED;
        }
        int next = TcpWindow.checkPlainAck(slot, from, status, header, dataBytes);
        if (next == TcpWindow.DECLINED) {
            return next;
        }
        Slot.expireAt(slot, now + timeoutOfPlainAck[timeoutIndex(next)]);
        return TcpStatus.withLast(next, ACK, from) | (next & Slot.REPLIED) * (Slot.ASSURED / Slot.REPLIED);
    }

    /** The bits of a status that an established connection's timeout depends on. */
    private static int timeoutIndex(int status) {
        return (status >>> 24 & 0x1F) << 1 | -(status & TcpStatus.UNACKNOWLEDGED * TcpStatus.BOTH_SIDES) >>> 31;
    }

    int update(long slot, long annex, int status, int from, int now) {
        window.status = status;
        int state = TcpStatus.state(status);
        int next = TcpTransitions.next(state, segment.kind, from == 0);
        if (next == TcpStatus.SYN_SENT && TcpStatus.closed(status)) {
            if ((status & TcpStatus.FIN_SEEN) != 0 || TcpStatus.lastWas(status, RST, from)) {
                Slot.expireAt(slot, now);
                return REOPENS;
            }
            next = TcpTransitions.UNHEEDED;
        }
        if (segment.kind == RST && next == TcpStatus.CLOSE) {
            return reset(slot, from, now);
        }
        next = next == TcpTransitions.UNHEEDED ? unheeded(slot, annex, from) : refine(annex, from, next);
        if (next < 0) {
            return next == PASSES ? VALID : INVALID;
        }
        return follow(slot, from, next, now);
    }

    /** The transitions that depend on more than the state. */
    private int refine(long annex, int from, int next) {
        int status = window.status;
        if (next == TcpStatus.SYN_SENT2) {
            setNotes(annex, notes(annex) | SIMULTANEOUS);
        } else if (next == TcpStatus.SYN_RECV && segment.kind == ACK && (notes(annex) & SIMULTANEOUS) != 0) {
            return TcpStatus.ESTABLISHED;
        } else if (next == TcpStatus.TIME_WAIT
                && TcpStatus.state(status) == TcpStatus.LAST_ACK
                && TcpStatus.lastWas(status, SYN, from ^ 1)
                && (notes(annex) & AWAITS_CHALLENGE) != 0) {
            // This answers a SYN (RFC 5961), and not the FIN.
            setNotes(annex, notes(annex) & ~AWAITS_CHALLENGE);
            return PASSES;
        }
        return next;
    }

    /** Notes a segment that does not fit. If it answers such a SYN, the ends have started anew, and we follow them. */
    private int unheeded(long slot, long annex, int from) {
        int status = window.status;
        int lastEnd = getInt(slot + Slot.LAST_END);
        if (segment.kind == SYN_ACK && TcpStatus.lastWas(status, SYN, from ^ 1) && segment.acknowledged == lastEnd) {
            int synWindow = RawMemory.getShort(annex + Slot.ANNEX_SYN_WINDOW) & 0xFFFF;
            TcpWindow.start(TcpWindow.side(slot, from ^ 1), lastEnd, synWindow);
            RawMemory.putInt(TcpWindow.side(slot, from) + TcpWindow.LARGEST, 0);
            setNotes(annex, notes(annex) & ~AWAITS_CHALLENGE);
            status = TcpStatus.withBits(status, from ^ 1, notes(annex) & (TcpStatus.SCALE | TcpStatus.SACK));
            status = TcpStatus.withBits(status, from, TcpStatus.bitsOf(status, from) & TcpStatus.LIBERAL);
            window.status = status & ~TcpStatus.FIN_SEEN;
            return TcpStatus.SYN_RECV;
        }
        window.status =
                TcpWindow.remember(slot, TcpStatus.withLast(status, segment.kind, from), segment.end, segment.window);
        RawMemory.putShort(annex + Slot.ANNEX_SYN_WINDOW, (short) segment.window);
        int state = TcpStatus.state(status);
        if (segment.kind == SYN && from == 0) {
            setNotes(annex, segment.offers() | (state == TcpStatus.LAST_ACK ? AWAITS_CHALLENGE : 0));
        } else if (segment.kind == ACK && state == TcpStatus.SYN_SENT) {
            // It may be a challenge, which the opener will answer with a reset at this number.
            RawMemory.putInt(TcpWindow.side(slot, 1) + TcpWindow.HIGHEST_ACK, segment.acknowledged);
        }
        return PASSES;
    }

    private int reset(long slot, int from, int now) {
        int status = window.status;
        int state = TcpStatus.state(status);
        if (state >= TcpStatus.FIN_WAIT && state <= TcpStatus.CLOSE) {
            return accept(slot, from, TcpStatus.CLOSE, now);
        }
        int next = TcpStatus.CLOSE;
        int lastEnd = getInt(slot + Slot.LAST_END);
        int expected = getInt(TcpWindow.side(slot, from ^ 1) + TcpWindow.HIGHEST_ACK);
        boolean assured = (status & Slot.ASSURED) != 0;
        if ((TcpStatus.bitsOf(status, from ^ 1) & TcpStatus.HAS_ACKED) != 0 && TcpStatus.lastKind(status) != SYN) {
            boolean established = assured && state == TcpStatus.ESTABLISHED;
            if (segment.sequence - expected < 0 && (established || segment.sequence != 0)) {
                return INVALID;
            }
            boolean endsTrain = TcpStatus.lastWas(status, ACK, from) && segment.sequence == lastEnd;
            if (!established || segment.sequence == expected || endsTrain) {
                return follow(slot, from, next, now);
            }
            // The receiver will challenge a reset that is only near (RFC 5961), so the connection stays.
            next = state;
        }
        boolean answersUnheeded = segment.acknowledged == lastEnd
                && (((status & Slot.REPLIED) != 0 && TcpStatus.lastWas(status, SYN, from ^ 1))
                        || (!assured && TcpStatus.lastKind(status) == ACK));
        boolean answersChallenge = state == TcpStatus.SYN_SENT
                && TcpStatus.lastWas(status, ACK, 1)
                && segment.sequence == getInt(TcpWindow.side(slot, 1) + TcpWindow.HIGHEST_ACK);
        return answersUnheeded || answersChallenge ? accept(slot, from, next, now) : follow(slot, from, next, now);
    }

    /** Goes to the next state if the segment is in the window. */
    private int follow(long slot, int from, int next, int now) {
        int place = window.check(slot, from, segment);
        if (place == TcpWindow.INSIDE) {
            return accept(slot, from, next, now);
        }
        if (place == TcpWindow.NEAR) {
            return VALID;
        }
        if ((segment.kind == FIN || segment.kind == RST) && (window.status & Slot.ASSURED) != 0) {
            noteStrayClose(slot, from, now);
        }
        return INVALID;
    }

    /** If both ends close outside the windows, it is we who have lost track, and the slot should not stay for days. */
    private void noteStrayClose(long slot, int from, int now) {
        int status = window.status;
        if (!TcpStatus.lastWas(status, FIN, from ^ 1) && !TcpStatus.lastWas(status, RST, from ^ 1)) {
            window.status = TcpStatus.withLast(status, segment.kind, from);
        } else if (Slot.ticksLeft(slot, now) >= Math.max(SHORT_TIMEOUT, unacknowledgedTimeout)) {
            Slot.expireAt(slot, now + unacknowledgedTimeout);
        }
    }

    private int accept(long slot, int from, int next, int now) {
        int state = TcpStatus.state(window.status);
        int status = TcpStatus.withState(TcpStatus.withLast(window.status, segment.kind, from), next);
        int timeout = timeout(status, next, segment.kind);
        if ((status & Slot.REPLIED) == 0) {
            if (segment.kind == RST) {
                timeout = 0;
            } else if (segment.kind == SYN && state == TcpStatus.SYN_SENT) {
                // Repeating a SYN does not keep a slot.
                timeout = Slot.ticksLeft(slot, now);
            }
        } else if (next == TcpStatus.ESTABLISHED) {
            status |= Slot.ASSURED;
        }
        window.status = next == TcpStatus.FIN_WAIT ? status | TcpStatus.FIN_SEEN : status;
        Slot.expireAt(slot, now + timeout);
        return VALID;
    }

    private int timeout(int status, int state, int kind) {
        boolean pickedUp = state == TcpStatus.ESTABLISHED && (status & Slot.REPLIED) == 0;
        int usual = pickedUp ? Math.min(timeoutOfState[state], unacknowledgedTimeout) : timeoutOfState[state];
        if ((status & TcpStatus.REPEATS) == TcpStatus.REPEATS && usual > stalledTimeout) {
            return stalledTimeout;
        }
        int waiting = status & TcpStatus.UNACKNOWLEDGED * TcpStatus.BOTH_SIDES;
        if ((waiting != 0 || (kind == RST && state == TcpStatus.ESTABLISHED)) && usual > unacknowledgedTimeout) {
            return unacknowledgedTimeout;
        }
        return (status & TcpStatus.ZERO_WINDOW) != 0 ? Math.min(usual, stalledTimeout) : usual;
    }

    private static int notes(long annex) {
        return RawMemory.getByte(annex + Slot.ANNEX_SYN_OPTIONS);
    }

    private static void setNotes(long annex, int notes) {
        RawMemory.putByte(annex + Slot.ANNEX_SYN_OPTIONS, (byte) notes);
    }
}
