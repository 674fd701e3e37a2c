package io.bitcuts.rules.header;

/**
 * The last word of a key. Its guard bits are zero, so a subtraction that borrows from a port shows there.
 *
 * <pre>
 *  63   58 57    42 41      34  33   32         17  16   15               0
 * | zero  | detail | protocol |guard| source port |guard| destination port |
 * </pre>
 *
 * The detail is TCP's flags byte, or {@code type << 8 | code} of ICMP and ICMPv6, and otherwise zero. The ports of a
 * protocol without ports are zero. A later fragment has its protocol and nothing else.
 */
public final class Transport {
    public static final int DESTINATION_PORT_SHIFT = 0;
    public static final int SOURCE_PORT_SHIFT = 17;
    public static final int PROTOCOL_SHIFT = 34;
    public static final int DETAIL_SHIFT = 42;

    public static final long GUARD_BITS = 1L << 16 | 1L << 33;
    public static final long PORT_BITS = 0xFFFFL << SOURCE_PORT_SHIFT | 0xFFFFL << DESTINATION_PORT_SHIFT;
    /** The protocol and the detail, which rules test under a mask. */
    public static final long MASKED_BITS = 0xFF_FFFFL << PROTOCOL_SHIFT;

    public static final int ICMP = 1;
    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int DCCP = 33;
    public static final int ICMPV6 = 58;
    public static final int SCTP = 132;
    public static final int UDP_LITE = 136;

    private Transport() {}

    /** Packs fields that are already within their widths. */
    public static long of(int sourcePort, int destinationPort, int protocol, int detail) {
        return (long) detail << DETAIL_SHIFT
                | (long) protocol << PROTOCOL_SHIFT
                | (long) sourcePort << SOURCE_PORT_SHIFT
                | destinationPort;
    }

    /** Parts the two ports of a header by a guard bit, which moves any higher bits up by one too. */
    public static long ofPorts(long sourceAndDestination) {
        return sourceAndDestination + (sourceAndDestination & -1L << Short.SIZE);
    }

    public static int sourcePort(long word) {
        return (int) (word >>> SOURCE_PORT_SHIFT) & 0xFFFF;
    }

    public static int destinationPort(long word) {
        return (int) word & 0xFFFF;
    }

    public static int protocol(long word) {
        return (int) (word >>> PROTOCOL_SHIFT) & 0xFF;
    }

    public static int detail(long word) {
        return (int) (word >>> DETAIL_SHIFT) & 0xFFFF;
    }

    public static boolean hasPorts(int protocol) {
        return protocol == TCP || protocol == UDP || protocol == SCTP || protocol == DCCP || protocol == UDP_LITE;
    }
}
