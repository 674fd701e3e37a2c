package io.bitcuts.tables.policy;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.guard.Check;
import io.bitcuts.tables.guard.Checks;
import io.bitcuts.tables.guard.GuardedPacket;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one space's matches into verdicts where the first match need not decide: it may have a guard, it may have been
 * deleted, or an inserted entry may come before it. Arrays have the value for match m at m + 1. It never changes.
 */
public final class Fallthrough {
    /** Past either of these, as for a rule that expands into thousands of entries, a whole build is quicker. */
    private static final int MOST_DELETED_AT_ONCE = 2_000;

    private static final int MOST_SUCCESSORS_PER_ENTRY = 32;

    private static final ThreadLocal<Scratch> SCRATCH =
            ThreadLocal.withInitial(() -> new Scratch(new GuardedPacket(), new BurstMatches()));

    private final Space space;
    private final List<Box> boxes;
    /** Null for an entry that decides. */
    private final @Nullable Successors[] successors;
    /** Null for an entry that has no guard or is deleted. */
    private final @Nullable Check[] checks;

    private final @Nullable Inserted inserted;
    private final @Nullable FieldScreen screen;
    private final int[] verdicts;
    /** The verdict where the match decides whatever else the packet holds, and otherwise {@code ~(match + 1)}. */
    private final int[] shortcuts;

    private record Scratch(GuardedPacket packet, BurstMatches matches) {}

    private Fallthrough(
            Space space,
            List<Box> boxes,
            @Nullable Successors[] successors,
            @Nullable Check[] checks,
            @Nullable Inserted inserted,
            @Nullable FieldScreen screen,
            int[] verdicts,
            int[] shortcuts) {
        this.verdicts = verdicts;
        this.shortcuts = shortcuts;
        this.space = space;
        this.boxes = boxes;
        this.successors = successors;
        this.checks = checks;
        this.inserted = inserted;
        this.screen = screen;
    }

    public static Fallthrough of(Space space, List<Entry> entries, int[] verdicts, Checks maker, boolean scanning) {
        List<Box> boxes = entries.stream().map(Entry::box).toList();
        @Nullable Check[] checks = new Check[entries.size() + 1];
        System.arraycopy(maker.of(entries), 0, checks, 1, entries.size());
        @Nullable Successors[] successors = new Successors[checks.length];
        GuardSuccessors finder = new GuardSuccessors(space, boxes, scanning);
        Arrays.setAll(successors, at -> checks[at] == null ? null : finder.of(at - 1));
        FieldScreen screen = scanning ? null : FieldScreen.of(entries);
        return new Fallthrough(space, boxes, successors, checks, null, screen, verdicts, verdicts)
                .withVerdicts(verdicts);
    }

    /** Before any edit: the same entries under other verdicts. */
    public Fallthrough withVerdicts(int[] other) {
        int[] direct = IntStream.range(0, other.length)
                .map(at -> successors[at] == null ? other[at] : ~at)
                .toArray();
        return new Fallthrough(space, boxes, successors, checks, null, screen, other, direct);
    }

    /**
     * This one after further edits.
     *
     * @param deleted the base positions of all entries that are gone
     * @param added all entries that are not in the base table
     * @param before for each of those, the least base position that comes after it
     */
    public Fallthrough edited(BitSet deleted, List<Entry> added, int[] before, Checks maker) {
        @Nullable Successors[] nextSuccessors = successors.clone();
        @Nullable Check[] nextChecks = checks.clone();
        BitSet doubted = new BitSet();
        int newlyDeleted = 0;
        long newlyListed = 0;
        for (int position = deleted.nextSetBit(0); position >= 0; position = deleted.nextSetBit(position + 1)) {
            nextChecks[position + 1] = null;
            doubted.set(position + 1);
            if (successors[position + 1] == null) {
                int[] positions = Successors.positions(boxes, deleted, position);
                newlyListed += positions.length;
                if (++newlyDeleted > MOST_DELETED_AT_ONCE
                        || newlyListed > (long) MOST_SUCCESSORS_PER_ENTRY * boxes.size()) {
                    throw new CannotBuildException("the change is too large for an overlay");
                }
                SideTable side = SideTable.of(space, Successors.boxesAt(boxes, positions), Successors.MOST_SCANNED);
                nextSuccessors[position + 1] = new Successors(side, positions, 0);
            }
        }
        Inserted nextInserted = added.isEmpty() ? null : Inserted.of(space, added, before, maker, inserted);
        if (nextInserted != null) {
            nextInserted.forEachBeaten(boxes, inserted, match -> doubted.set(match + 1));
        }
        int[] nextShortcuts = shortcuts.clone();
        doubted.stream().forEach(at -> nextShortcuts[at] = ~at);
        FieldScreen nextScreen = screen == null ? null : screen.without(doubted);
        return new Fallthrough(
                space, boxes, nextSuccessors, nextChecks, nextInserted, nextScreen, verdicts, nextShortcuts);
    }

    /** Replaces each match by its verdict. The keys meet their guards in order, as limits need. */
    public void resolve(KeyBurst keys, int[] matches, AddressSet[] sets) {
        long undecided = 0;
        int count = keys.size();
        for (int index = 0; index < count; index++) {
            int shortcut = shortcuts[matches[index] + 1];
            matches[index] = shortcut;
            undecided |= (long) (shortcut >>> Integer.SIZE - 1) << index;
        }
        if (screen != null) {
            undecided = screen.settle(keys.fields(), undecided, matches, verdicts);
        }
        if (undecided == 0) {
            return;
        }
        Scratch scratch = SCRATCH.get();
        scratch.matches().begin(Long.bitCount(undecided));
        scratch.packet().beginBurst(keys, sets);
        if (scratch.packet().hasLargeSets()) {
            fetchMembers(undecided, matches, scratch.packet());
        }
        for (long left = undecided; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            matches[index] = walk(keys, index, ~matches[index] - 1, scratch);
        }
    }

    /** In a loop of its own, so that the cache misses overlap. */
    private void fetchMembers(long keys, int[] matches, GuardedPacket packet) {
        for (long left = keys; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            Check check = checks[~matches[index]];
            if (check != null) {
                packet.begin(index);
                check.fetch(packet);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // One object stands for one run of a guard.
    private int walk(KeyBurst keys, int index, int firstMatch, Scratch scratch) {
        GuardedPacket packet = scratch.packet();
        packet.begin(index);
        int match = firstMatch;
        int rival = inserted == null ? Table.NO_MATCH : inserted.side().find(keys, index, 0, scratch.matches());
        Check failed = null;
        while (true) {
            Check check;
            if (inserted != null && inserted.precedes(rival, match)) {
                check = inserted.checks()[rival];
                if (check == null || (check != failed && packet.meets(check, inserted.verdicts()[rival]))) {
                    return inserted.verdicts()[rival];
                }
                rival = inserted.side().scan(keys, index, rival + 1);
            } else {
                Successors later = successors[match + 1];
                check = checks[match + 1];
                if (later == null || (check != null && check != failed && packet.meets(check, verdicts[match + 1]))) {
                    return verdicts[match + 1];
                }
                match = later.next(keys, index, scratch.matches());
            }
            failed = check;
        }
    }

    /** Visits each table that keys go on to, with the base positions of its boxes. */
    public void forEachTable(BiConsumer<Table, int[]> visitor) {
        for (Successors later : successors) {
            Table table = later == null ? null : later.side().table();
            if (later != null && table != null) {
                visitor.accept(table, Arrays.copyOfRange(later.positions(), 1, later.positions().length));
            }
        }
    }

    public long bytes() {
        return Arrays.stream(successors)
                        .mapToLong(later -> 2L * Integer.BYTES + (later == null ? 0 : later.bytes()))
                        .sum()
                + (inserted == null ? 0 : inserted.bytes())
                + (screen == null ? 0 : screen.bytes());
    }
}
