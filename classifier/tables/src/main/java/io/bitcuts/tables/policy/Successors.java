package io.bitcuts.tables.policy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The later entries of a base table that one entry shadows, for the keys that hit it when it is deleted or its guard
 * fails. They are taken from the rules and not from the table, whose builder may have pruned them.
 *
 * @param positions the base position of the side table's match m at m + 1, after {@link Table#NO_MATCH}
 * @param from where a scan of the side table starts
 */
record Successors(SideTable side, int[] positions, int from) {
    static final int MOST_SCANNED = 32;

    /** The search ends at an entry that covers this one. Should that not decide, its own successors take over. */
    static int[] positions(List<Box> boxes, BitSet gone, int position) {
        Box hole = boxes.get(position);
        IntStream.Builder positions = IntStream.builder().add(Table.NO_MATCH);
        for (int later = position + 1; later < boxes.size(); later++) {
            Box box = boxes.get(later);
            if (box.overlaps(hole) && !gone.get(later)) {
                positions.add(later);
                if (box.covers(hole)) {
                    break;
                }
            }
        }
        return positions.build().toArray();
    }

    static List<Box> boxesAt(List<Box> boxes, int[] positions) {
        return Arrays.stream(positions).skip(1).mapToObj(boxes::get).toList();
    }

    /** The next match of one key. */
    int next(KeyBurst keys, int index, BurstMatches known) {
        return positions[side.find(keys, index, from, known) + 1];
    }

    long bytes() {
        return from > 0 ? 0 : side.bytes() + (long) positions.length * Integer.BYTES;
    }
}
