package io.bitcuts.ports.packet;

/** Why no rule decides a frame: it has no key, or the connection tracker denies it. */
public enum Reason {
    ARP("arp"),
    NOT_IP("notIp"),
    /** STP, LACP, LLDP, IS-IS and their kin. */
    LINK_CONTROL("linkControl"),
    /** The frame ends inside a header, or before the end that its IP header gives. */
    TRUNCATED("truncated"),
    /** A version or a length is impossible. */
    MALFORMED("malformed"),
    /** A first fragment does not hold its whole transport header (RFC 1858, RFC 7112). */
    TINY_FRAGMENT("tinyFragment"),
    /** A TCP fragment at offset 1 could overwrite the flags that were judged (RFC 3128). */
    OVERLAPPING_FRAGMENT("overlappingFragment"),
    /** A capture kept too little of a packet to judge it. */
    SNAPPED("snapped"),
    /** Under {@code --stateful}, it fits no connection and can open none. */
    INVALID("invalid"),
    /** Under {@code --stateful}, a change of the rules has ended its connection. */
    CONNECTION_ENDED("connectionEnded"),
    /** The rules permit it, but the table has no room for its connection. */
    CONNECTIONS_FULL("connectionsFull"),
    /** Connections are tracked, and its first fragment has not been seen. */
    UNKNOWN_FRAGMENT("unknownFragment");

    private final String label;

    Reason(String label) {
        this.label = label;
    }

    /** The name in counters and in the output of {@code classify}. */
    @Override
    public String toString() {
        return label;
    }
}
