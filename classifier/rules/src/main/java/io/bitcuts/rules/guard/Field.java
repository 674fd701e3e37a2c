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
    /** The segments left of that header. */
    SEGMENTS_LEFT,
    /** What the IP header itself names next, which may be an extension header. */
    NEXT_HEADER,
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

    private static final long DAY_SECONDS = 86_400;
    /** 1970 began on a Thursday. */
    private static final long THURSDAY_SECONDS = 3 * DAY_SECONDS;

    /** The numbers of the extension headers all differ in their lowest six bits. */
    public static long extensionBit(int protocol) {
        return 1L << (protocol & 63);
    }

    /** This field of a time. */
    public long at(long epochSecond) {
        return switch (this) {
            case SECOND_OF_WEEK -> Math.floorMod(epochSecond + THURSDAY_SECONDS, 7 * DAY_SECONDS);
            case DAY_OF_MONTH -> dayOfMonth(Math.floorDiv(epochSecond, DAY_SECONDS));
            default -> epochSecond;
        };
    }

    /** LocalDate would allocate. Years are counted from March, so that a leap day comes last. */
    private static long dayOfMonth(long epochDay) {
        long dayOfEra = Math.floorMod(epochDay + 719_468, 146_097);
        long year = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36_524 - dayOfEra / 146_096) / 365;
        long dayOfYear = dayOfEra - (365 * year + year / 4 - year / 100);
        return dayOfYear - (153 * ((5 * dayOfYear + 2) / 153) + 2) / 5 + 1;
    }

    public boolean isTime() {
        return this == EPOCH_SECOND || this == SECOND_OF_WEEK || this == DAY_OF_MONTH;
    }
}
