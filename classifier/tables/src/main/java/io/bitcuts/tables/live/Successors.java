package io.bitcuts.tables.live;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The later pieces of a base table that a deleted one had shadowed. They are taken from the rules and not from the
 * table, whose builder may have pruned them. Only keys that hit the deleted piece come here.
 *
 * @param positions the base position of the patch's match m at m + 1, after {@link Table#NO_MATCH}
 */
record Successors(SideTable patch, int[] positions) {
    private static final int MOST_SCANNED = 32;

    /** The search ends at a piece that covers the deleted one. Should that go too, its own successors take over. */
    static Successors of(Space space, LiveEntry[] base, BitSet gone, int deleted) {
        Box hole = base[deleted].box();
        List<Box> boxes = new ArrayList<>();
        IntStream.Builder positions = IntStream.builder().add(Table.NO_MATCH);
        for (int position = deleted + 1; position < base.length; position++) {
            Box box = base[position].box();
            if (box.overlaps(hole) && !gone.get(position)) {
                boxes.add(box);
                positions.add(position);
                if (box.covers(hole)) {
                    break;
                }
            }
        }
        return new Successors(
                new SideTable(space, boxes, MOST_SCANNED), positions.build().toArray());
    }

    /** Moves the match at {@code index}, which is the deleted piece, on to the next one. */
    void replace(KeyBurst keys, int[] matches, int index) {
        if (patch.isScanned()) {
            matches[index] = positions[patch.scan(keys, index) + 1];
            return;
        }
        // A table answers for the whole burst, which serves the other keys that hit the same piece.
        int deleted = matches[index];
        int[] next = keys.spareMatches();
        patch.classify(keys, next);
        for (int other = index; other < keys.size(); other++) {
            if (matches[other] == deleted) {
                matches[other] = positions[next[other] + 1];
            }
        }
    }

    long bytes() {
        return patch.bytes() + (long) positions.length * Integer.BYTES;
    }
}
