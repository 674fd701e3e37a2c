package io.bitcuts.tables.live;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first match among a few boxes that a base table does not answer for. Many revisions share a patch, so the
 * garbage collector frees its memory, and nobody closes it.
 */
final class SideTable {
    private final int width;
    private final long[] columns;
    private final @Nullable Table table;

    /** Up to {@code mostScanned} boxes get no table. Nor do those for later fragments, which are rare. */
    SideTable(Space space, List<Box> boxes, int mostScanned) {
        width = 2 * space.family().words();
        boolean scanned = boxes.size() <= mostScanned || space.isLaterFragment();
        columns = new long[scanned ? boxes.size() * width : 0];
        for (int at = 0; at < columns.length; at += width) {
            Box box = boxes.get(at / width);
            for (int column = 0; column < width; column++) {
                columns[at + column] = box.column(column);
            }
        }
        table = scanned ? null : BitCutsBuilder.sketch(space.family(), boxes);
    }

    /** Whether {@link #scan} may be called. */
    boolean isScanned() {
        return table == null;
    }

    void classify(KeyBurst keys, int[] matches) {
        if (table != null) {
            table.classify(keys, matches);
            return;
        }
        for (int index = 0; index < keys.size(); index++) {
            matches[index] = scan(keys, index);
        }
    }

    /** The first match of one key. */
    int scan(KeyBurst keys, int index) {
        int last = width / 2 - 1;
        long transport = keys.word(index, last);
        for (int at = 0; at < columns.length; at += width) {
            long miss = Box.transportMiss(transport, columns[at + 2 * last], columns[at + 2 * last + 1]);
            for (int word = 0; word < last; word++) {
                miss |= Box.addressMiss(keys.word(index, word), columns[at + 2 * word], columns[at + 2 * word + 1]);
            }
            if (miss == 0) {
                return at / width;
            }
        }
        return Table.NO_MATCH;
    }

    long bytes() {
        return table == null ? (long) columns.length * Long.BYTES : table.bytes();
    }
}
