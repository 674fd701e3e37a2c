package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.List;

/** Sets of headers as lists of boxes of one family. No result outgrows the limit on one rule's expansion. */
public final class Boxes {
    private Boxes() {}

    public static Box protocol(Family family, int protocol) {
        return Box.all(family).withBits(family.protocolField(), protocol, 0xFF);
    }

    public static Box detail(Family family, int value, int mask) {
        return Box.all(family).withBits(family.detailField(), value, mask);
    }

    public static List<Box> ports(Family family, int field, List<PortRange> ranges) {
        return ranges.stream()
                .map(range -> Box.all(family).withRange(field, range.low(), range.high()))
                .toList();
    }

    public static boolean overlap(List<Box> left, List<Box> right) {
        for (Box one : left) {
            for (Box other : right) {
                if (one.overlaps(other)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The headers in both sets. */
    public static List<Box> and(List<Box> left, List<Box> right) {
        List<Box> both = new ArrayList<>();
        for (Box one : left) {
            for (Box other : right) {
                if (one.covers(other)) {
                    both.add(other);
                } else if (one.overlaps(other)) {
                    both.add(other.covers(one) ? one : one.intersection(other));
                }
            }
            checkSize(both);
        }
        return both;
    }

    /** Adds disjoint boxes that make up what a hole leaves of a box. Prefixes stay prefixes. */
    public static void addRemainder(Box box, Box hole, List<Box> pieces) {
        if (!box.overlaps(hole)) {
            pieces.add(box);
            return;
        }
        Box rest = box;
        for (int field = 0; field < box.family().fields(); field++) {
            rest = box.family().isPort(field)
                    ? trimRange(rest, hole, field, pieces)
                    : trimBits(rest, hole, field, pieces);
        }
    }

    private static Box trimRange(Box box, Box hole, int field, List<Box> trimmings) {
        int low = (int) Math.max(box.low(field), hole.low(field));
        int high = (int) Math.min(box.high(field), hole.high(field));
        if (box.low(field) < low) {
            trimmings.add(box.withRange(field, (int) box.low(field), low - 1));
        }
        if (box.high(field) > high) {
            trimmings.add(box.withRange(field, high + 1, (int) box.high(field)));
        }
        return box.withRange(field, low, high);
    }

    private static Box trimBits(Box box, Box hole, int field, List<Box> trimmings) {
        long value = box.low(field) | hole.low(field);
        long mask = box.fixedBits(field);
        for (long open = hole.fixedBits(field) & ~mask; open != 0; open &= ~mask) {
            long bit = Long.highestOneBit(open);
            mask |= bit;
            trimmings.add(box.withBits(field, value ^ bit, mask));
        }
        return box.withBits(field, value, mask);
    }

    private static void checkSize(List<Box> boxes) {
        if (boxes.size() > Limits.MAX_ENTRIES_PER_RULE) {
            throw new InputException(
                    "the rule expands to more than the limit of " + Limits.MAX_ENTRIES_PER_RULE + " entries");
        }
    }
}
