package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;

/**
 * The first layer: a cell for each pair of highest address bytes. The paper files a prefix shorter than /8 under its
 * lowest address, where most of its packets never look. Here a 257th row and column take those, and a lookup reads
 * four cells.
 */
final class ByteIndex {
    /** The row or column of the boxes that do not fix the whole byte. */
    static final int SHORT = 256;

    static final int SIDE = SHORT + 1;
    static final int CELLS = SIDE * SIDE;

    private static final int SOURCE_SHIFT = Long.SIZE - Byte.SIZE;

    private final int destinationWord;
    private final int destinationShift;

    ByteIndex(Family family) {
        destinationWord = family.fieldWord(family.destinationField());
        destinationShift = family.fieldShift(family.destinationField()) + Integer.SIZE - Byte.SIZE;
    }

    static int cell(int source, int destination) {
        return source * SIDE + destination;
    }

    int cell(Box box) {
        return cell(coordinate(box, 0, SOURCE_SHIFT), coordinate(box, destinationWord, destinationShift));
    }

    private static int coordinate(Box box, int word, int shift) {
        return byteAt(box.column(2 * word + 1), shift) == 0xFF ? byteAt(box.column(2 * word), shift) : SHORT;
    }

    int source(long key) {
        return byteAt(RuleStore.keyWord(key, 0), SOURCE_SHIFT);
    }

    int destination(long key) {
        return byteAt(RuleStore.keyWord(key, destinationWord), destinationShift);
    }

    private static int byteAt(long word, int shift) {
        return (int) (word >>> shift) & 0xFF;
    }
}
