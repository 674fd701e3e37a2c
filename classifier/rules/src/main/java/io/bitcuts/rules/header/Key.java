package io.bitcuts.rules.header;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** One header, for use off the packet path. {@link Family} gives its words and fields. */
public final class Key {
    private final Family family;
    private final long[] words;

    private Key(Family family, long[] words) {
        this.family = family;
        this.words = words;
    }

    public static Key ipv4(int source, int destination, long transport) {
        return new Key(Family.IPV4, new long[] {addresses(source, destination), transport});
    }

    public static Key ipv6(long sourceHigh, long sourceLow, long destinationHigh, long destinationLow, long transport) {
        return new Key(Family.IPV6, new long[] {sourceHigh, sourceLow, destinationHigh, destinationLow, transport});
    }

    public static Key ofWords(Family family, IntToLongFunction wordAt) {
        long[] words = new long[family.words()];
        Arrays.setAll(words, wordAt);
        return new Key(family, words);
    }

    public static Key ofFields(Family family, IntToLongFunction fieldAt) {
        long[] words = new long[family.words()];
        for (int field = 0; field < family.fields(); field++) {
            int word = family.fieldWord(field);
            words[word] = family.replace(field, words[word], fieldAt.applyAsLong(field));
        }
        return new Key(family, words);
    }

    /** The first word of an IPv4 key. */
    public static long addresses(int source, int destination) {
        return (long) source << Integer.SIZE | Integer.toUnsignedLong(destination);
    }

    public Family family() {
        return family;
    }

    public long word(int index) {
        return words[index];
    }

    public long transport() {
        return words[family.transportWord()];
    }

    public long field(int field) {
        return family.extract(field, words[family.fieldWord(field)]);
    }

    public Key withField(int field, long value) {
        return ofFields(family, other -> other == field ? value : field(other));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Key key && Arrays.equals(words, key.words);
    }

    @Override
    public int hashCode() {
        return Words.hash(words);
    }

    @Override
    public String toString() {
        return Words.hex(words);
    }
}
