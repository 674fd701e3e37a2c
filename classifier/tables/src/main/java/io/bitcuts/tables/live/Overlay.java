package io.bitcuts.tables.live;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Corrects the matches of one space's base table for the pieces deleted and inserted since it was built. */
final class Overlay {
    private static final int MOST_INSERTED_SCANNED = 2;

    /** Past either of these, as for a rule that expands into thousands of pieces, a whole build is quicker. */
    private static final int MOST_DELETED_AT_ONCE = 2_000;

    private static final int MOST_SUCCESSORS_PER_BASE_PIECE = 32;

    /** For base match m at m + 1; null where that piece is still there. */
    private final @Nullable Successors[] successors;

    private final List<Box> insertedBoxes;
    private final SideTable inserted;
    private final int[] insertedVerdicts;

    /** For each inserted piece, the least base position that comes after it. */
    private final int[] insertedBefore;

    private final BitSet deleted;

    /** Takes over what still holds of {@code previous}, an earlier overlay on the same base. */
    Overlay(Space space, RuleList base, RuleList now, @Nullable Overlay previous) {
        Difference difference = new Difference(base, now, space);
        insertedBoxes = difference.insertedBoxes();
        insertedVerdicts = difference.insertedVerdicts();
        insertedBefore = difference.insertedBefore();
        inserted = previous != null && previous.insertedBoxes.equals(insertedBoxes)
                ? previous.inserted
                : new SideTable(space, insertedBoxes, MOST_INSERTED_SCANNED);
        deleted = difference.deleted();
        LiveEntry[] built = base.pieces(space);
        if (previous != null && previous.deleted.equals(deleted)) {
            successors = previous.successors;
        } else {
            successors = previous == null ? new Successors[built.length + 1] : previous.successors.clone();
            findSuccessors(space, built);
        }
    }

    private void findSuccessors(Space space, LiveEntry[] built) {
        int newlyDeleted = 0;
        long newlyListed = 0;
        for (int position = deleted.nextSetBit(0); position >= 0; position = deleted.nextSetBit(position + 1)) {
            if (successors[position + 1] == null) {
                Successors next = Successors.of(space, built, deleted, position);
                successors[position + 1] = next;
                newlyListed += next.positions().length;
                if (++newlyDeleted > MOST_DELETED_AT_ONCE
                        || newlyListed > (long) MOST_SUCCESSORS_PER_BASE_PIECE * built.length) {
                    throw new CannotBuildException("the change is too large for an overlay");
                }
            }
        }
    }

    /** Turns the base table's matches into verdicts. {@code baseVerdicts} has that of match m at m + 1. */
    void resolve(KeyBurst keys, int[] matches, int[] baseVerdicts) {
        for (int index = 0; index < keys.size(); index++) {
            for (Successors next = successors[matches[index] + 1];
                    next != null;
                    next = successors[matches[index] + 1]) {
                next.replace(keys, matches, index);
            }
        }
        int[] rivals = keys.spareMatches();
        inserted.classify(keys, rivals);
        for (int index = 0; index < keys.size(); index++) {
            int match = matches[index];
            int rival = rivals[index];
            // Unsigned, no match comes after every position.
            boolean rivalWins = rival != Table.NO_MATCH && Integer.compareUnsigned(insertedBefore[rival], match) <= 0;
            matches[index] = rivalWins ? insertedVerdicts[rival] : baseVerdicts[match + 1];
        }
    }

    long bytes() {
        long successorBytes = deleted.stream()
                .mapToLong(position ->
                        Objects.requireNonNull(successors[position + 1]).bytes())
                .sum();
        return inserted.bytes()
                + 2L * Integer.BYTES * insertedBefore.length
                + (long) Long.BYTES * successors.length
                + successorBytes;
    }
}
