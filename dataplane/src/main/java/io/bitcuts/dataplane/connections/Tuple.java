package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.tables.key.KeyBurst;

/**
 * What names a packet's connection. Its two ends are put in an order that both directions agree on.
 *
 * <pre>
 *          63     62     61      56 55      48 47       16 15    0
 * low    | wide | IPv6 | pair + 1  | protocol | address   | port  |
 * high   | zero                               | address   | port  |
 * </pre>
 *
 * That is all of an untagged IPv4 tuple. Any other is wide: it has its addresses in four more words, and its VLAN
 * numbers in their place.
 */
class Tuple {
    static final int MAX_PAIRS = 63;
    static final int END_BITS = 48;
    static final long END = (1L << END_BITS) - 1;
    private static final int PAIR_SHIFT = 56;
    private static final long WIDE = 1L << 63;
    private static final long IPV6 = 1L << 62;
    private static final long HALF = 0xFFFF_FFFFL;

    long low;
    long high;
    /** 1 if the packet goes from the high end to the low, else 0. */
    int swapped;

    // The addresses of a wide tuple. An IPv4 address is the lower half of a second word.
    long lowFirst;
    long lowSecond;
    long highFirst;
    long highSecond;

    long hash;

    /** The part of {@link #low} that is the same for every packet from a pair of ports. */
    static long ofPair(int pair) {
        return pair + 1L << PAIR_SHIFT;
    }

    /** Sets an untagged IPv4 tuple from a key's words, without a branch. */
    void setPlain(long pairBits, long addresses, long transport) {
        long source = addresses >>> Integer.SIZE << Short.SIZE | Transport.sourcePort(transport);
        long destination = (addresses & HALF) << Short.SIZE | Transport.destinationPort(transport);
        long descending = destination - source >> Long.SIZE - 1;
        long exchange = (source ^ destination) & descending;
        low = source ^ exchange | (long) Transport.protocol(transport) << END_BITS | pairBits;
        high = destination ^ exchange;
        swapped = (int) descending & 1;
    }

    /** Sets any tuple, with the packet's source as its low end. */
    void set(long pairBits, IpHeaders packet, int sourcePort, int destinationPort) {
        lowFirst = packet.sourceFirst;
        lowSecond = packet.sourceSecond;
        highFirst = packet.destinationFirst;
        highSecond = packet.destinationSecond;
        boolean wide = packet.ipv6 || packet.vlans != 0;
        long kind = (wide ? WIDE : 0) | (packet.ipv6 ? IPV6 : 0) | pairBits | (long) packet.protocol << END_BITS;
        low = kind | (wide ? packet.vlans >>> Integer.SIZE : lowSecond) << Short.SIZE | sourcePort;
        high = (wide ? packet.vlans & HALF : highSecond) << Short.SIZE | destinationPort;
        swapped = 0;
    }

    /** Gives the order that {@link #setPlain} does. */
    void sort() {
        int order = Long.compare(lowFirst, highFirst);
        order = order != 0 ? order : Long.compare(lowSecond, highSecond);
        if ((order != 0 ? order : lowPort() - highPort()) > 0) {
            swap();
        }
    }

    void swap() {
        long exchange = (low ^ high) & (wide() ? 0xFFFF : END);
        low ^= exchange;
        high ^= exchange;
        long first = lowFirst;
        long second = lowSecond;
        lowFirst = highFirst;
        lowSecond = highSecond;
        highFirst = first;
        highSecond = second;
        swapped ^= 1;
    }

    boolean wide() {
        return low < 0;
    }

    boolean ipv6() {
        return (low & IPV6) != 0;
    }

    int protocol() {
        return (int) (low >>> END_BITS) & 0xFF;
    }

    int pair() {
        return ((int) (low >>> PAIR_SHIFT) & MAX_PAIRS) - 1;
    }

    int lowPort() {
        return (int) low & 0xFFFF;
    }

    int highPort() {
        return (int) high & 0xFFFF;
    }

    /** As {@link IpHeaders#vlans}. */
    long vlans() {
        return wide() ? (low >>> Short.SIZE & HALF) << Integer.SIZE | high >>> Short.SIZE : 0;
    }

    /** As {@link Field#VLAN}. */
    int outerVlan() {
        long left = vlans();
        while (left >>> IpHeaders.VLAN_BITS != 0) {
            left >>>= IpHeaders.VLAN_BITS;
        }
        return left == 0 ? Field.UNTAGGED : (int) left;
    }

    /** Writes the addresses and ports of the packet as a key's words. */
    void writeKey(KeyBurst keys, int index, int tcpFlags) {
        boolean back = swapped != 0;
        if (ipv6()) {
            keys.setWord(index, 0, back ? highFirst : lowFirst);
            keys.setWord(index, 1, back ? highSecond : lowSecond);
            keys.setWord(index, 2, back ? lowFirst : highFirst);
            keys.setWord(index, 3, back ? lowSecond : highSecond);
        } else {
            int lowAddress = (int) (wide() ? lowSecond : low >>> Short.SIZE);
            int highAddress = (int) (wide() ? highSecond : high >>> Short.SIZE);
            keys.setWord(index, 0, Long.rotateLeft(Key.addresses(lowAddress, highAddress), swapped * Integer.SIZE));
        }
        int protocol = protocol();
        long transport = Transport.hasPorts(protocol)
                ? Transport.of(back ? highPort() : lowPort(), back ? lowPort() : highPort(), protocol, tcpFlags)
                // An ICMP query has its type and code for a port, and other protocols have zero.
                : Transport.of(0, 0, protocol, highPort());
        keys.setWord(index, keys.family().transportWord(), transport);
    }
}
