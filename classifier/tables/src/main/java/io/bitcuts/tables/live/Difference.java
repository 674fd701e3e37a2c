package io.bitcuts.tables.live;

import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** What edits have done to the entries of one space, between a base revision and a later one. */
final class Difference {
    private final List<LiveEntry> inserted = new ArrayList<>();
    private final IntStream.Builder insertedBefore = IntStream.builder();
    private final BitSet deleted = new BitSet();

    Difference(RuleList base, RuleList now, Space space) {
        LiveEntry[] built = base.entries(space);
        LiveEntry[] current = now.entries(space);
        int position = 0;
        int index = 0;
        while (index < current.length) {
            int same = commonRun(built, position, current, index);
            if (same > 0) {
                position += same;
                index += same;
            } else if (current[index].since() > base.revision()) {
                inserted.add(current[index++]);
                insertedBefore.add(position);
            } else {
                deleted.set(position++);
            }
        }
        deleted.set(position, built.length);
    }

    @SuppressWarnings("ReferenceEquality") // Equal entries of one rule are still different entries.
    private static int commonRun(LiveEntry[] first, int firstFrom, LiveEntry[] second, int secondFrom) {
        int most = Math.min(first.length - firstFrom, second.length - secondFrom);
        int run = 0;
        while (run < most && first[firstFrom + run] == second[secondFrom + run]) {
            run++;
        }
        return run;
    }

    List<Entry> inserted() {
        return inserted.stream().map(LiveEntry::bySlot).toList();
    }

    /** For each inserted entry, the least base position that comes after it. Call it once. */
    int[] insertedBefore() {
        return insertedBefore.build().toArray();
    }

    /** The base positions of the entries that are gone. */
    BitSet deleted() {
        return deleted;
    }
}
