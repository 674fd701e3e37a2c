package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import java.net.Inet6Address;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.StringJoiner;

/** An address or mask as 128 bits. IPv4 takes the highest 32, so that prefixes work alike in both families. */
public record Address(Family family, long high, long low) implements Comparable<Address> {
    private static final int GROUPS = 8;
    private static final String PADDED_QUAD = "000.000.000.000";

    public static Address ipv4(long value) {
        return new Address(Family.IPV4, value << Integer.SIZE, 0);
    }

    /** The address that starts at a field of a key. */
    public static Address of(Key key, int firstField) {
        return key.family() == Family.IPV4
                ? ipv4(key.field(firstField))
                : new Address(Family.IPV6, key.word(firstField / 2), key.word(firstField / 2 + 1));
    }

    /** The mask of a prefix. */
    public static Address mask(Family family, int length) {
        return new Address(family, ones(length), ones(length - Long.SIZE));
    }

    private static long ones(int count) {
        return count <= 0 ? 0 : -1L << (Long.SIZE - Math.min(count, Long.SIZE));
    }

    /** Whether a word is meant as an address, well formed or not. */
    public static boolean resembles(String text) {
        int colon = text.indexOf(':');
        if (colon < 0) {
            return Numbers.startsWithDigit(text) && text.indexOf('.') > 0;
        }
        return text.indexOf(':', colon + 1) > 0 && (colon == 0 || Numbers.digits(text, 0, colon, 16) >= 0);
    }

    /** Reads a literal. Never asks DNS. */
    public static Address parse(String text) {
        return text.indexOf(':') >= 0 ? parseIpv6(text) : parseIpv4(text);
    }

    /** The JDK would also take short forms such as 10.1, which in a rule are slips. */
    private static Address parseIpv4(String text) {
        long value = 0;
        int start = 0;
        for (int part = 0; part < 4; part++) {
            int end = part == 3 ? text.length() : text.indexOf('.', start);
            long octet = Numbers.digits(text, start, end, 10);
            if (octet < 0 || octet > 255) {
                throw new InputException(Tokens.quote(text) + " is not an IP address");
            }
            if (octet > 7 && text.charAt(start) == '0' && text.length() != PADDED_QUAD.length()) {
                throw new InputException(
                        Tokens.quote(text) + " has a leading zero, which some programs read as octal; remove it");
            }
            value = value << Byte.SIZE | octet;
            start = end + 1;
        }
        return ipv4(value);
    }

    private static Address parseIpv6(String text) {
        if (text.indexOf('%') >= 0) {
            throw new InputException(Tokens.quote(text) + " names a zone, which no packet carries");
        }
        try {
            ByteBuffer bytes = ByteBuffer.wrap(Inet6Address.ofLiteral(text).getAddress());
            // The JDK turns ::ffff:a.b.c.d into an IPv4 address.
            return bytes.remaining() == Integer.BYTES
                    ? new Address(Family.IPV6, 0, 0xFFFFL << Integer.SIZE | Integer.toUnsignedLong(bytes.getInt()))
                    : new Address(Family.IPV6, bytes.getLong(), bytes.getLong());
        } catch (IllegalArgumentException malformed) {
            throw new InputException(Tokens.quote(text) + " is not an IPv6 address", malformed);
        }
    }

    /** One of the 32-bit pieces, highest first. */
    public long piece(int index) {
        return (index < 2 ? high : low) >>> (~index & 1) * Integer.SIZE & 0xFFFF_FFFFL;
    }

    public Address and(Address other) {
        return new Address(family, high & other.high, low & other.low);
    }

    public Address xor(Address other) {
        return new Address(family, high ^ other.high, low ^ other.low);
    }

    public Address not() {
        return xor(mask(family, family.addressBits()));
    }

    public int bitCount() {
        return Long.bitCount(high) + Long.bitCount(low);
    }

    public boolean isPrefixMask() {
        return equals(mask(family, bitCount()));
    }

    @Override
    public int compareTo(Address other) {
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    private int group(int index) {
        return (int) (piece(index / 2) >>> (~index & 1) * Short.SIZE) & 0xFFFF;
    }

    /** With all eight groups of IPv6 written out, as DPDK's tools need. */
    public String toFullString() {
        if (family == Family.IPV4) {
            return toString();
        }
        StringJoiner text = new StringJoiner(":");
        for (int index = 0; index < GROUPS; index++) {
            text.add(HexFormat.of().toHexDigits((short) group(index)));
        }
        return text.toString();
    }

    /** A dotted quad, or the short form of RFC 5952. */
    @Override
    public String toString() {
        if (family == Family.IPV4) {
            return (high >>> 56) + "." + (high >>> 48 & 255) + "." + (high >>> 40 & 255) + "." + (high >>> 32 & 255);
        }
        int gapEnd = 0;
        int gapLength = 0;
        int zeros = 0;
        for (int index = 0; index < GROUPS; index++) {
            zeros = group(index) == 0 ? zeros + 1 : 0;
            if (zeros > gapLength) {
                gapLength = zeros;
                gapEnd = index + 1;
            }
        }
        return gapLength < 2 ? groups(0, GROUPS) : groups(0, gapEnd - gapLength) + "::" + groups(gapEnd, GROUPS);
    }

    private String groups(int from, int to) {
        StringJoiner text = new StringJoiner(":");
        for (int index = from; index < to; index++) {
            text.add(Integer.toHexString(group(index)));
        }
        return text.toString();
    }
}
