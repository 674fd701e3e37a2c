package io.bitcuts.dataplane.connections;

import static io.bitcuts.ports.packet.Wire.u16;
import static io.bitcuts.ports.packet.Wire.u8;

import io.bitcuts.ports.packet.Wire;
import io.bitcuts.rules.header.Transport;
import java.util.Arrays;

/** Finds out which connection a frame speaks of. The frame is one that the parser gave a key. */
final class PacketReader {
    static final int PLAIN_TRANSPORT = Wire.ETHERNET_BYTES + Wire.IPV4_BYTES;
    private static final int PLAIN_LENGTH = Wire.ETHERNET_BYTES + 2;
    private static final int ICMP_BYTES = 8;

    // Sets of ICMP types, a bit for each. Those of ICMPv6 count from its first that is no error.
    private static final long ERRORS = types(3, 4, 5, 11, 12);
    private static final long REQUESTS = types(8, 13, 15, 17);
    private static final long REPLIES = types(0, 14, 16, 18);
    private static final long REQUESTS6 = types(128, 139);
    private static final long REPLIES6 = types(129, 140);
    /** Neighbour, router and multicast discovery. */
    private static final long UNTRACKED6 = types(130, 131, 132, 133, 134, 135, 136, 143, 151, 152);

    private static final int FIRST_MESSAGE6 = 128;
    private static final int ECHO_REQUEST = 8;
    private static final int REDIRECT6 = 137;
    private static final int REDIRECT6_BYTES = 40;
    private static final int REDIRECTED_HEADER_OPTION = 4;
    private static final int LINK_LOCAL_PREFIX = 0xFE80 >>> 6;

    private final IpHeaders outer = new IpHeaders();
    private final IpHeaders quoted = new IpHeaders();

    private static long types(int... numbers) {
        return Arrays.stream(numbers)
                .mapToLong(type -> 1L << type % FIRST_MESSAGE6)
                .sum();
    }

    /** The bytes from the transport header on, of untagged IPv4 without options. */
    static int plainBytes(long frame, int length) {
        return Math.min(u16(frame + PLAIN_LENGTH) - Wire.IPV4_BYTES, length - PLAIN_TRANSPORT);
    }

    /** Completes a packet that has the tuple of its key. Returns false for ICMP, which needs {@link #read}. */
    static boolean completePlain(Packet packet, long frame, int length) {
        packet.kind = Packet.FLOW;
        packet.firstFragment = false;
        packet.header = frame + PLAIN_TRANSPORT;
        packet.bytes = plainBytes(frame, length);
        return packet.protocol() != Transport.ICMP && packet.protocol() != Transport.ICMPV6;
    }

    void read(Packet packet, long pairBits, long frame, int length) {
        boolean sound = outer.readFrame(frame, length);
        packet.firstFragment = sound && outer.moreFragments && outer.fragmentOffsetBytes == 0;
        packet.header = outer.transport;
        packet.bytes = (int) outer.transportBytes();
        if (sound && outer.fragmentOffsetBytes != 0) {
            packet.kind = Packet.LATER_FRAGMENT;
        } else if (!sound || (outer.protocol == Transport.TCP && packet.bytes < TcpSegment.HEADER_BYTES)) {
            packet.kind = Packet.INVALID;
        } else if (outer.protocol == (outer.ipv6 ? Transport.ICMPV6 : Transport.ICMP) && packet.bytes >= ICMP_BYTES) {
            packet.kind = outer.ipv6 ? readIcmpv6(packet, pairBits) : readIcmp(packet, pairBits);
        } else {
            packet.kind = name(packet, pairBits, outer);
        }
    }

    private int readIcmp(Packet packet, long pairBits) {
        return isIn(ERRORS, u8(outer.transport))
                ? readQuote(packet, pairBits, outer.transport + ICMP_BYTES)
                : name(packet, pairBits, outer);
    }

    private int readIcmpv6(Packet packet, long pairBits) {
        int type = u8(outer.transport);
        if (type < FIRST_MESSAGE6) {
            return readQuote(packet, pairBits, outer.transport + ICMP_BYTES);
        }
        if (type != REDIRECT6) {
            return isIn(UNTRACKED6, type - FIRST_MESSAGE6) ? Packet.UNTRACKED : name(packet, pairBits, outer);
        }
        long option = outer.transport + REDIRECT6_BYTES;
        boolean fromNeighbour = outer.hopLimit == 255 && outer.sourceFirst >>> 54 == LINK_LOCAL_PREFIX;
        boolean quotes = option + 2 <= outer.end && u8(option) == REDIRECTED_HEADER_OPTION && u8(option + 1) != 0;
        return fromNeighbour && quotes && u8(outer.transport + 1) == 0
                ? readQuote(packet, pairBits, option + ICMP_BYTES)
                : Packet.INVALID;
    }

    /** An error belongs to a connection only on its way to the sender of what it quotes. */
    private int readQuote(Packet packet, long pairBits, long start) {
        boolean sound = quoted.readQuote(outer, start)
                && quoted.fragmentOffsetBytes == 0
                && quoted.sourceFirst == outer.destinationFirst
                && quoted.sourceSecond == outer.destinationSecond;
        return sound && name(packet, pairBits, quoted) != Packet.INVALID ? Packet.ICMP_ERROR : Packet.INVALID;
    }

    private static int name(Tuple tuple, long pairBits, IpHeaders packet) {
        if (packet.protocol == Transport.ICMP || packet.protocol == Transport.ICMPV6) {
            boolean ownIcmp = packet.ipv6 == (packet.protocol == Transport.ICMPV6);
            return ownIcmp && packet.transportBytes() >= ICMP_BYTES
                    ? nameQuery(tuple, pairBits, packet)
                    : Packet.INVALID;
        }
        boolean ports = Transport.hasPorts(packet.protocol);
        if (ports && packet.transportBytes() < Integer.BYTES) {
            return Packet.INVALID;
        }
        tuple.set(pairBits, packet, ports ? u16(packet.transport) : 0, ports ? u16(packet.transport + 2) : 0);
        tuple.sort();
        return Packet.FLOW;
    }

    /** The asker is the low end, with the identifier for a port. The other has the request's type and code. */
    private static int nameQuery(Tuple tuple, long pairBits, IpHeaders packet) {
        int type = u8(packet.transport);
        int code = u8(packet.transport + 1);
        int identifier = u16(packet.transport + 4);
        int bit = packet.ipv6 ? type - FIRST_MESSAGE6 : type;
        if (isIn(packet.ipv6 ? REQUESTS6 : REQUESTS, bit)) {
            tuple.set(pairBits, packet, identifier, type << Byte.SIZE | code);
            return Packet.FLOW;
        }
        if (isIn(packet.ipv6 ? REPLIES6 : REPLIES, bit)) {
            tuple.set(pairBits, packet, (type == 0 ? ECHO_REQUEST : type - 1) << Byte.SIZE | code, identifier);
            tuple.swap();
            return Packet.ICMP_REPLY;
        }
        return Packet.INVALID;
    }

    private static boolean isIn(long types, int bit) {
        return bit >= 0 && bit < Long.SIZE && (types >>> bit & 1) != 0;
    }
}
