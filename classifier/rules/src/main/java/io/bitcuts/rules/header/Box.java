package io.bitcuts.rules.header;

import java.util.Arrays;

/**
 * The headers that one plain condition matches: a range of each port, and a value under any mask for every other
 * field. Never empty. It is held as two columns per key word, which tables may copy as they are:
 *
 * <pre>
 *                  first column                     second column
 * address word     value                            mask
 * transport word   lowest ports, masked values      highest ports, masks, guard bits set
 * </pre>
 */
public final class Box {
    private static final Box ALL_IPV4 = everything(Family.IPV4);
    private static final Box ALL_IPV6 = everything(Family.IPV6);

    private final Family family;
    private final long[] columns;

    private Box(Family family, long[] columns) {
        this.family = family;
        this.columns = columns;
    }

    public static Box all(Family family) {
        return family == Family.IPV4 ? ALL_IPV4 : ALL_IPV6;
    }

    /** The box whose {@link #column columns} these were. */
    public static Box ofColumns(Family family, long[] columns) {
        return new Box(family, Arrays.copyOf(columns, 2 * family.words()));
    }

    private static Box everything(Family family) {
        long[] columns = new long[2 * family.words()];
        columns[columns.length - 1] = Transport.PORT_BITS | Transport.GUARD_BITS;
        return new Box(family, columns);
    }

    /** Zero exactly when an address word of a key meets its two columns. */
    public static long addressMiss(long word, long value, long mask) {
        return (word ^ value) & mask;
    }

    /** Zero exactly when the transport word of a key meets its two columns. */
    public static long transportMiss(long word, long low, long high) {
        long belowOrUnequal = (word - low) & high & ~Transport.PORT_BITS;
        long above = ~(high - word) & Transport.GUARD_BITS;
        return belowOrUnequal | above;
    }

    /** Replaces the condition on a field that is not a port. Value bits outside the mask are dropped. */
    public Box withBits(int field, long value, long mask) {
        if (family.isPort(field)) {
            throw new IllegalArgumentException("a port takes a range");
        }
        return with(field, value & mask, mask);
    }

    /** Replaces the condition on a port. */
    public Box withRange(int field, int low, int high) {
        if (!family.isPort(field) || low < 0 || low > high || high > family.fieldMax(field)) {
            throw new IllegalArgumentException("no range " + low + ".." + high + " on field " + field);
        }
        return with(field, low, high);
    }

    private Box with(int field, long first, long second) {
        long[] changed = columns.clone();
        int at = 2 * family.fieldWord(field);
        changed[at] = family.replace(field, changed[at], first);
        changed[at + 1] = family.replace(field, changed[at + 1], second);
        return new Box(family, changed);
    }

    /** This box without its conditions on the ports and the detail. */
    public Box withoutTransportHeader() {
        long protocol = 0xFFL << Transport.PROTOCOL_SHIFT;
        long[] changed = columns.clone();
        changed[changed.length - 2] &= protocol;
        changed[changed.length - 1] =
                changed[changed.length - 1] & protocol | Transport.PORT_BITS | Transport.GUARD_BITS;
        return Arrays.equals(changed, columns) ? this : new Box(family, changed);
    }

    public Family family() {
        return family;
    }

    public long column(int index) {
        return columns[index];
    }

    /** The least value of a field. */
    public long low(int field) {
        return family.extract(field, columns[2 * family.fieldWord(field)]);
    }

    /** The greatest value of a field. Under a mask that is no prefix, not all values from {@link #low} up match. */
    public long high(int field) {
        long second = family.extract(field, columns[2 * family.fieldWord(field) + 1]);
        return family.isPort(field) ? second : low(field) | ~second & family.fieldMax(field);
    }

    /** The bits of a field that are the same in every match, and so equal those of {@link #low}. */
    public long fixedBits(int field) {
        long differing = low(field) ^ high(field);
        if (family.isPort(field) && differing != 0) {
            differing = 2 * Long.highestOneBit(differing) - 1;
        }
        return ~differing & family.fieldMax(field);
    }

    public boolean matches(Key key) {
        if (key.family() != family) {
            return false;
        }
        int last = family.transportWord();
        long miss = transportMiss(key.word(last), columns[2 * last], columns[2 * last + 1]);
        for (int word = 0; word < last; word++) {
            miss |= addressMiss(key.word(word), columns[2 * word], columns[2 * word + 1]);
        }
        return miss == 0;
    }

    /** Whether some header is in both boxes, which are of one family. */
    public boolean overlaps(Box other) {
        int last = columns.length - 2;
        for (int at = 0; at < last; at += 2) {
            if (((columns[at] ^ other.columns[at]) & columns[at + 1] & other.columns[at + 1]) != 0) {
                return false;
            }
        }
        long low = columns[last];
        long high = columns[last + 1];
        long otherLow = other.columns[last];
        long otherHigh = other.columns[last + 1];
        return ((low ^ otherLow) & high & otherHigh & Transport.MASKED_BITS) == 0
                && ((high - otherLow) & (otherHigh - low) & Transport.GUARD_BITS) == Transport.GUARD_BITS;
    }

    /** Whether every header of another box of this family is in this one. */
    public boolean covers(Box other) {
        int last = columns.length - 2;
        for (int at = 0; at < last; at += 2) {
            if (((columns[at] ^ other.columns[at] | ~other.columns[at + 1]) & columns[at + 1]) != 0) {
                return false;
            }
        }
        long low = columns[last];
        long high = columns[last + 1];
        long otherLow = other.columns[last];
        long otherHigh = other.columns[last + 1];
        long within = ((otherLow | Transport.GUARD_BITS) - low) & (high - (otherHigh & Transport.PORT_BITS));
        return ((low ^ otherLow | ~otherHigh) & high & Transport.MASKED_BITS) == 0
                && (within & Transport.GUARD_BITS) == Transport.GUARD_BITS;
    }

    /** The headers in both boxes, which must overlap. */
    public Box intersection(Box other) {
        Box both = this;
        for (int field = 0; field < family.fields(); field++) {
            both = family.isPort(field)
                    ? both.with(field, Math.max(low(field), other.low(field)), Math.min(high(field), other.high(field)))
                    : both.with(field, low(field) | other.low(field), fixedBits(field) | other.fixedBits(field));
        }
        return both;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Box box && Arrays.equals(columns, box.columns);
    }

    @Override
    public int hashCode() {
        return Words.hash(columns);
    }

    @Override
    public String toString() {
        return Words.hex(columns);
    }
}
