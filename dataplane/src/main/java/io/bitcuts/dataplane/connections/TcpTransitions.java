package io.bitcuts.dataplane.connections;

import static io.bitcuts.dataplane.connections.TcpStatus.CLOSE;
import static io.bitcuts.dataplane.connections.TcpStatus.CLOSE_WAIT;
import static io.bitcuts.dataplane.connections.TcpStatus.ESTABLISHED;
import static io.bitcuts.dataplane.connections.TcpStatus.FIN_WAIT;
import static io.bitcuts.dataplane.connections.TcpStatus.LAST_ACK;
import static io.bitcuts.dataplane.connections.TcpStatus.NONE;
import static io.bitcuts.dataplane.connections.TcpStatus.SYN_RECV;
import static io.bitcuts.dataplane.connections.TcpStatus.SYN_SENT;
import static io.bitcuts.dataplane.connections.TcpStatus.SYN_SENT2;
import static io.bitcuts.dataplane.connections.TcpStatus.TIME_WAIT;

/** Where each kind of segment takes a connection, as an observer between the two ends sees it. */
final class TcpTransitions {
    /** No end sends this in this state. */
    static final int INVALID = -1;
    /** We may have missed something: the segment passes, and what answers it will tell. */
    static final int UNHEEDED = -2;

    private TcpTransitions() {}

    static int next(int state, int kind, boolean fromOpener) {
        return switch (kind) {
            case TcpSegment.SYN -> fromOpener ? afterOpenersSyn(state) : afterAnswerersSyn(state);
            case TcpSegment.SYN_ACK -> afterSynAck(state, fromOpener);
            case TcpSegment.FIN -> afterFin(state);
            case TcpSegment.ACK -> afterAck(state, fromOpener);
            case TcpSegment.RST -> state == NONE ? INVALID : CLOSE;
            default -> INVALID;
        };
    }

    private static int afterOpenersSyn(int state) {
        return switch (state) {
            case NONE, SYN_SENT, TIME_WAIT, CLOSE -> SYN_SENT;
            case SYN_SENT2 -> SYN_SENT2;
            default -> UNHEEDED;
        };
    }

    private static int afterAnswerersSyn(int state) {
        return switch (state) {
            case SYN_SENT, SYN_SENT2 -> SYN_SENT2;
            case TIME_WAIT -> SYN_SENT;
            default -> INVALID;
        };
    }

    private static int afterSynAck(int state, boolean fromOpener) {
        if (state == SYN_SENT2 || state == (fromOpener ? SYN_RECV : SYN_SENT)) {
            return SYN_RECV;
        }
        return fromOpener ? INVALID : UNHEEDED;
    }

    private static int afterFin(int state) {
        return switch (state) {
            case SYN_RECV, ESTABLISHED -> FIN_WAIT;
            case FIN_WAIT, CLOSE_WAIT, LAST_ACK -> LAST_ACK;
            case TIME_WAIT, CLOSE -> state;
            default -> INVALID;
        };
    }

    private static int afterAck(int state, boolean fromOpener) {
        return switch (state) {
            case NONE, ESTABLISHED -> ESTABLISHED;
            case SYN_SENT, SYN_SENT2 -> fromOpener ? INVALID : UNHEEDED;
            case SYN_RECV -> fromOpener ? ESTABLISHED : SYN_RECV;
            case FIN_WAIT, CLOSE_WAIT -> CLOSE_WAIT;
            case LAST_ACK, TIME_WAIT -> TIME_WAIT;
            default -> CLOSE;
        };
    }
}
