package io.bitcuts.tables.policy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.guard.Check;
import io.bitcuts.tables.guard.Checks;
import io.bitcuts.tables.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries that edits have added to one space since its base table was built.
 *
 * @param before for each, the least base position that comes after it
 */
record Inserted(
        List<Box> boxes,
        SideTable side,
        int[] verdicts,
        @Nullable Check[] checks,
        int[] before) {
    private static final int MOST_SCANNED = 2;

    /** Takes over the table of an earlier revision if that has the same boxes. */
    static Inserted of(Space space, List<Entry> entries, int[] before, Checks checks, @Nullable Inserted earlier) {
        List<Box> boxes = entries.stream().map(Entry::box).toList();
        SideTable side = earlier != null && earlier.boxes.equals(boxes)
                ? earlier.side
                : SideTable.of(space, boxes, MOST_SCANNED);
        return new Inserted(
                boxes, side, entries.stream().mapToInt(Entry::verdict).toArray(), checks.of(entries), before);
    }

    /** Unsigned, no match comes after every position. */
    boolean precedes(int rival, int match) {
        return rival != Table.NO_MATCH && Integer.compareUnsigned(before[rival], match) <= 0;
    }

    long bytes() {
        return side.bytes() + 2L * Integer.BYTES * before.length;
    }
}
