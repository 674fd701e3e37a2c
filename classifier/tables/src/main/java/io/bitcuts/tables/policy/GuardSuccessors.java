package io.bitcuts.tables.policy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the successors of each guarded entry of a space. Lists and tables for them are made while a budget lasts, and
 * the remaining entries scan all that follows them, which is as right and slower.
 */
final class GuardSuccessors {
    private static final long MOST_OVERLAP_TESTS = 300_000_000;
    private static final int FREE_ENTRIES = 200_000;
    private static final int LISTED_PER_ENTRY = 8;
    /** A table this large is worth the search for its best shape. */
    private static final int TUNED_FROM = 2_000;

    private final Space space;
    private final List<Box> boxes;
    private long testsLeft;
    private long listedLeft;
    private @Nullable Successors everything;

    /** @param scanning whether to scan throughout, as the reference does */
    GuardSuccessors(Space space, List<Box> boxes, boolean scanning) {
        this.space = space;
        this.boxes = boxes;
        testsLeft = scanning ? 0 : MOST_OVERLAP_TESTS;
        listedLeft = FREE_ENTRIES + (long) LISTED_PER_ENTRY * boxes.size();
    }

    Successors of(int position) {
        if (testsLeft <= 0 || listedLeft <= 0) {
            if (everything == null) {
                everything = new Successors(
                        new SideTable(space.family(), boxes, null),
                        IntStream.range(Table.NO_MATCH, boxes.size()).toArray(),
                        0);
            }
            return new Successors(everything.side(), everything.positions(), position + 1);
        }
        int[] positions = Successors.positions(boxes, new BitSet(), position);
        List<Box> later = Successors.boxesAt(boxes, positions);
        boolean covered = !later.isEmpty() && later.getLast().covers(boxes.get(position));
        testsLeft -= later.size() + (covered && later.size() == 1 ? positions[1] : boxes.size()) - position;
        listedLeft -= later.size();
        SideTable side = later.size() >= TUNED_FROM && !space.isLaterFragment()
                ? new SideTable(space.family(), List.of(), BitCutsBuilder.tuned(space.family(), later))
                : SideTable.of(space, later, Successors.MOST_SCANNED);
        return new Successors(side, positions, 0);
    }
}
