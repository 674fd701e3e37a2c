package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.packet.Wire;
import io.bitcuts.rules.header.Transport;

/** One frame of the burst in hand: its tuple, and what the tracker has found out about it. */
final class Packet extends Tuple {
    // What it is to the tracker.
    /** It opens or continues the connection of its tuple. */
    static final int FLOW = 0;
    /** It can only continue one. */
    static final int ICMP_REPLY = 1;
    /** It has the tuple of the packet that it quotes. */
    static final int ICMP_ERROR = 2;

    static final int LATER_FRAGMENT = 3;
    static final int INVALID = 4;
    static final int UNTRACKED = 5;

    int kind;
    boolean firstFragment;

    /** The transport header, and how many bytes there are from there on. */
    long header;

    int bytes;

    /** The slot that probably holds its connection. */
    int hint;

    /** The ordinal of its {@link ConnectionState}. */
    int state;

    /** Whether a permit would open a connection. */
    boolean opens;

    // Of a packet that has a connection.
    /** As in {@link Slot#VERDICT}. */
    int firstVerdict;
    /** As {@link Slot#side}. */
    int side;
    /** Whether it has the TCP flags of the first packet, if any. */
    boolean likeFirst;

    /** Packets of one new flow that agree in this have the same state, whatever becomes of the earlier. */
    int likeness() {
        return tcpFlags() << 4 | kind << 1 | swapped;
    }

    boolean isTcp() {
        return kind == FLOW && protocol() == Transport.TCP;
    }

    int tcpFlags() {
        return isTcp() ? Wire.u8(header + TcpSegment.FLAGS_OFFSET) : 0;
    }
}
