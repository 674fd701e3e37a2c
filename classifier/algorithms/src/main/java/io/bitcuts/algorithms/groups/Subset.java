package io.bitcuts.algorithms.groups;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.FieldSet;
import java.util.List;
import java.util.Objects;

/**
 * The rules of one bucket, with what the bucket's bits leave of each: the bits that it still fixes, and their values.
 * A port range fixes more bits as cuts narrow it, which is how ranges come apart.
 *
 * @param transportValue the bits of the transport word that cuts have fixed, under {@code transportMask}
 * @param patterns for each rule and key word, the value and then the fixed bits
 */
record Subset(Family family, int[] rules, long[] patterns, long transportValue, long transportMask) {
    int size() {
        return rules.length;
    }

    long value(int index, int word) {
        return patterns[2 * (index * family.words() + word)];
    }

    long fixed(int index, int word) {
        return patterns[2 * (index * family.words() + word) + 1];
    }

    /** The rules with a key whose bit {@code 64 * word + place} is {@code side}. */
    Subset half(List<Box> boxes, int bit, int side) {
        int word = bit / Long.SIZE;
        long place = 1L << (bit % Long.SIZE);
        long wanted = side * place;
        int width = 2 * family.words();
        int count = 0;
        for (int index = 0; index < rules.length; index++) {
            count += ((value(index, word) ^ wanted) & fixed(index, word) & place) == 0 ? 1 : 0;
        }
        boolean inTransport = word == family.transportWord();
        Subset half = new Subset(
                family,
                new int[count],
                new long[count * width],
                inTransport ? transportValue & ~place | wanted : transportValue,
                inTransport ? transportMask | place : transportMask);
        for (int index = 0, kept = 0; index < rules.length; index++) {
            if (((value(index, word) ^ wanted) & fixed(index, word) & place) == 0) {
                half.rules[kept] = rules[index];
                System.arraycopy(patterns, index * width, half.patterns, kept * width, width);
                half.fix(kept, word, wanted, place);
                for (int port = family.sourcePortField(); inTransport && family.isPort(port); port++) {
                    half.narrowPort(kept, boxes.get(rules[index]), port);
                }
                kept++;
            }
        }
        return half;
    }

    private void narrowPort(int index, Box box, int port) {
        // A bit that a range leaves open takes both values in it, so a kept rule always has a port left.
        FieldSet left = Objects.requireNonNull(FieldSet.of(
                box.low(port),
                box.high(port),
                family.extract(port, transportValue),
                family.extract(port, transportMask)));
        long differing = left.low() ^ left.high();
        long common = family.fieldMax(port) & (differing == 0 ? -1 : -2 * Long.highestOneBit(differing));
        int shift = family.fieldShift(port);
        fix(index, family.transportWord(), (left.low() & common) << shift, common << shift);
    }

    private void fix(int index, int word, long value, long bits) {
        int at = 2 * (index * family.words() + word);
        patterns[at] |= value;
        patterns[at + 1] |= bits;
    }
}
