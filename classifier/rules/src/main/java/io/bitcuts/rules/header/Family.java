package io.bitcuts.rules.header;

/**
 * An IP version and the shape of its keys, seen as 64-bit words or as fields of at most 32 bits.
 *
 * <pre>
 * IPv4 words   [source:32 destination:32] [transport]
 * IPv6 words   [source high] [source low] [destination high] [destination low] [transport]
 * fields       the addresses in 32-bit pieces, highest first; source port; destination port; protocol; detail
 * </pre>
 */
public enum Family {
    IPV4(1),
    IPV6(4);

    private static final int[] TRANSPORT_BITS = {16, 16, 8, 16};
    private static final int[] TRANSPORT_SHIFTS = {
        Transport.SOURCE_PORT_SHIFT, Transport.DESTINATION_PORT_SHIFT, Transport.PROTOCOL_SHIFT, Transport.DETAIL_SHIFT
    };

    private final int addressWords;

    Family(int addressWords) {
        this.addressWords = addressWords;
    }

    /** The protocol number of this version's own ICMP. */
    public int icmp() {
        return this == IPV4 ? Transport.ICMP : Transport.ICMPV6;
    }

    public int addressWords() {
        return addressWords;
    }

    public int transportWord() {
        return addressWords;
    }

    public int words() {
        return addressWords + 1;
    }

    /** The length of one address. */
    public int addressBits() {
        return addressWords * Integer.SIZE;
    }

    public int sourceField() {
        return 0;
    }

    public int destinationField() {
        return addressWords;
    }

    public int sourcePortField() {
        return 2 * addressWords;
    }

    public int destinationPortField() {
        return 2 * addressWords + 1;
    }

    public int protocolField() {
        return 2 * addressWords + 2;
    }

    public int detailField() {
        return 2 * addressWords + 3;
    }

    public int fields() {
        return 2 * addressWords + 4;
    }

    public boolean isPort(int field) {
        return field == sourcePortField() || field == destinationPortField();
    }

    public int fieldBits(int field) {
        return field < sourcePortField() ? Integer.SIZE : TRANSPORT_BITS[field - sourcePortField()];
    }

    public long fieldMax(int field) {
        return (1L << fieldBits(field)) - 1;
    }

    public int fieldWord(int field) {
        return Math.min(field >> 1, addressWords);
    }

    public int fieldShift(int field) {
        return field < sourcePortField() ? (~field & 1) * Integer.SIZE : TRANSPORT_SHIFTS[field - sourcePortField()];
    }

    /** Takes a field out of the word that holds it. */
    public long extract(int field, long word) {
        return word >>> fieldShift(field) & fieldMax(field);
    }

    /** The word that holds a field, with that field replaced. */
    public long replace(int field, long word, long value) {
        int shift = fieldShift(field);
        return word & ~(fieldMax(field) << shift) | (value & fieldMax(field)) << shift;
    }
}
