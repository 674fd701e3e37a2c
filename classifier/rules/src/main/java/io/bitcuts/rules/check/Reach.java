package io.bitcuts.rules.check;

import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says which headers get past the first entries of one space. A guarded entry stops only those for which its guard must hold. */
final class Reach {
    private static final int WITNESS_DRAWS = 4;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Entry> entries;
    private final List<Box> boxes;
    private final OverlapIndex index;
    private final Implication implication;
    private final BitSet known = new BitSet();
    private final BitSet hidden = new BitSet();

    Reach(RuleSet rules, Space space) {
        this.entries = rules.entries(space);
        this.boxes = rules.boxes(space);
        this.implication = new Implication(entries);
        this.index = new OverlapIndex(space.family(), boxes);
    }

    /** Whether some header has this entry as its first match. */
    boolean isReached(int position) {
        if (!known.get(position)) {
            hidden.set(
                    position,
                    !getsPast(boxes.get(position), entries.get(position).guard(), position));
            known.set(position);
        }
        return !hidden.get(position);
    }

    /** Whether some packet of the box that meets the guard is decided by none of the entries below {@code end}. */
    boolean getsPast(Box box, @Nullable Guard guard, int end) {
        // A broad box may overlap most of the others, and one header that gets past spares listing them.
        Region region = Region.of(box);
        for (int draw = 0; draw < WITNESS_DRAWS; draw++) {
            if (!index.anyMatches(region.sample(random), end)) {
                return true;
            }
        }
        int[] earlier = overlapping(box, guard, end);
        return earlier.length == 0
                || !Coverage.covered(
                        box, Arrays.stream(earlier).mapToObj(boxes::get).toList());
    }

    /** Visits, of the entries below {@code end} that are of interest, each that is the first match within the box. */
    void forEachTaker(Box box, @Nullable Guard guard, int end, Predicate<Entry> ofInterest, Consumer<Entry> visitor) {
        for (int position : overlapping(box, guard, end)) {
            Entry entry = entries.get(position);
            if (ofInterest.test(entry)
                    && (box.covers(entry.box()) && Objects.equals(guard, entry.guard())
                            ? isReached(position)
                            : getsPast(box.intersection(entry.box()), guard, position))) {
                visitor.accept(entry);
            }
        }
    }

    /** A hidden entry covers nothing that earlier ones do not, so it can be left out. */
    private int[] overlapping(Box box, @Nullable Guard guard, int end) {
        return index.overlapping(
                box,
                end,
                position -> !hidden.get(position)
                        && implication.follows(entries.get(position).guard(), guard));
    }
}
