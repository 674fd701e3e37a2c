package io.bitcuts.tables.policy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.guard.Check;
import io.bitcuts.tables.guard.Checks;
import io.bitcuts.tables.table.Table;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    private static final int MOST_SCANNED = 8;
    /** Past this, every match is taken to be beaten. */
    private static final long MOST_OVERLAP_TESTS = 2_000_000;

    private record Placed(Box box, int before) {}

    /** Takes over the table of an earlier revision if that has the same boxes. */
    static Inserted of(Space space, List<Entry> entries, int[] before, Checks checks, @Nullable Inserted earlier) {
        List<Box> boxes = entries.stream().map(Entry::box).toList();
        SideTable side = earlier != null && earlier.boxes.equals(boxes)
                ? earlier.side
                : SideTable.of(space, boxes, MOST_SCANNED);
        return new Inserted(
                boxes, side, entries.stream().mapToInt(Entry::verdict).toArray(), checks.of(entries), before);
    }

    private Stream<Placed> placed() {
        return IntStream.range(0, before.length).mapToObj(at -> new Placed(boxes.get(at), before[at]));
    }

    /** Names each base match that an entry which is new since an earlier revision may come before. */
    void forEachBeaten(List<Box> base, @Nullable Inserted earlier, IntConsumer matches) {
        Set<Placed> known = earlier == null ? Set.of() : earlier.placed().collect(Collectors.toSet());
        List<Placed> fresh = placed().filter(each -> !known.contains(each)).toList();
        matches.accept(Table.NO_MATCH);
        if ((long) fresh.size() * base.size() > MOST_OVERLAP_TESTS) {
            IntStream.range(0, base.size()).forEach(matches);
            return;
        }
        for (Placed each : fresh) {
            for (int position = each.before(); position < base.size(); position++) {
                if (base.get(position).overlaps(each.box())) {
                    matches.accept(position);
                }
            }
        }
    }

    /** Unsigned, no match comes after every position. */
    boolean precedes(int rival, int match) {
        return rival != Table.NO_MATCH && Integer.compareUnsigned(before[rival], match) <= 0;
    }

    long bytes() {
        return side.bytes() + 2L * Integer.BYTES * before.length;
    }
}
