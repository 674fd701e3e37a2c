package io.bitcuts.tables.policy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first match among boxes that a base table does not answer for. Many revisions share one, so the garbage
 * collector frees its memory, and nobody closes it.
 */
final class SideTable {
    /** A table answers for a whole burst, which costs as much as testing this many boxes. */
    private static final int TESTS_PER_BURST_LOOKUP = 500;

    private final int width;
    private final long[] columns;
    private final @Nullable Table table;

    SideTable(Family family, List<Box> boxes, @Nullable Table table) {
        this.table = table;
        width = 2 * family.words();
        columns = new long[boxes.size() * width];
        for (int at = 0; at < columns.length; at++) {
            columns[at] = boxes.get(at / width).column(at % width);
        }
    }

    /** Up to {@code mostScanned} boxes get no table. Nor do those for later fragments, which are rare. */
    static SideTable of(Space space, List<Box> boxes, int mostScanned) {
        boolean scanned = boxes.size() <= mostScanned || space.isLaterFragment();
        return new SideTable(space.family(), boxes, scanned ? null : BitCutsBuilder.sketch(space.family(), boxes));
    }

    @Nullable
    Table table() {
        return table;
    }

    /** The first match of one key. Only a scan may start past position 0. */
    int find(KeyBurst keys, int index, int from, BurstMatches known) {
        if (table == null
                || (columns.length > 0
                        && (long) columns.length * known.askers() <= (long) width * TESTS_PER_BURST_LOOKUP)) {
            return scan(keys, index, from);
        }
        return known.of(table, keys)[index];
    }

    /** The first match of one key, from a position on. */
    int scan(KeyBurst keys, int index, int from) {
        int last = width / 2 - 1;
        long first = keys.word(index, 0);
        long transport = keys.word(index, last);
        for (int at = from * width, position = from; at < columns.length; at += width, position++) {
            // Most boxes fail on their first word.
            if (Box.addressMiss(first, columns[at], columns[at + 1]) != 0) {
                continue;
            }
            long miss = Box.transportMiss(transport, columns[at + 2 * last], columns[at + 2 * last + 1]);
            for (int word = 1; word < last; word++) {
                miss |= Box.addressMiss(keys.word(index, word), columns[at + 2 * word], columns[at + 2 * word + 1]);
            }
            if (miss == 0) {
                return position;
            }
        }
        return Table.NO_MATCH;
    }

    long bytes() {
        return table == null ? (long) columns.length * Long.BYTES : table.bytes();
    }
}
