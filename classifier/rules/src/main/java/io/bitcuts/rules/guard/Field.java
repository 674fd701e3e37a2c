package io.bitcuts.rules.guard;

/** A number that a guard can read of a packet, and that is not in its key. */
public enum Field {
    /** IPv4's type of service or IPv6's traffic class: the DSCP above two bits of ECN. */
    TOS,
    /** Or the hop limit. */
    TTL,
    /** Of the IP packet, with its header. */
    LENGTH,
    /** The outer tag's number, or {@link #UNTAGGED}. */
    VLAN,
    SOURCE_MAC,
    DESTINATION_MAC,
    /** Bytes of IPv4 options. */
    OPTION_BYTES,
    /** IPv4's flags and offset as they lie in the header. For IPv6, those of its fragment header, in the same places. */
    FRAGMENT,
    /** The {@link #extensionBit} of each of IPv6's extension headers. */
    EXTENSION_HEADERS,
    /** The type of IPv6's first routing header, or {@link #NO_ROUTING_HEADER}. */
    ROUTING_TYPE,
    /** The ordinal of a {@link ConnectionState}. */
    STATE,
    /** Zero until {@link Condition.SetMark} changes it. */
    MARK,
    /** Since 1970. */
    EPOCH_SECOND,
    /** From Monday at 00:00 UTC. */
    SECOND_OF_WEEK,
    /** From 1, in UTC. */
    DAY_OF_MONTH;

    public static final int UNTAGGED = 4096;
    public static final int NO_ROUTING_HEADER = 256;

    /** The numbers of the extension headers all differ in their lowest six bits. */
    public static long extensionBit(int protocol) {
        return 1L << (protocol & 63);
    }

    public boolean isTime() {
        return this == EPOCH_SECOND || this == SECOND_OF_WEEK || this == DAY_OF_MONTH;
    }
}
