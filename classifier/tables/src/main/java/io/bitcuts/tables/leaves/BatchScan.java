package io.bitcuts.tables.leaves;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The linear scan for many keys at once. A million keys by a million boxes would take hours, so the keys are halved at
 * a value of one field, again and again, and each half scans only the boxes that reach its side of that value. A box
 * left out cannot match, so the answers are those of the full scan. No table builder has a part in them.
 */
public final class BatchScan {
    private static final int FEW = 32;
    private static final int SAMPLES = 31;
    /** A cut that spares less of the work than a tenth costs more than it saves. */
    private static final double WORTHWHILE_SHARE = 0.9;

    private final Family family;
    private final Box[] boxes;
    private final List<Key> keys;
    private final int[] matches;

    /** Parts keys into those at most {@code value} in a field and those above it. */
    private record Cut(int field, long value, double workShare) {}

    private BatchScan(Family family, List<Box> boxes, List<Key> keys) {
        this.family = family;
        this.boxes = boxes.toArray(Box[]::new);
        this.keys = keys;
        this.matches = new int[keys.size()];
    }

    /** Each key's {@link Verdict} as a packet that is no later fragment. The keys may be of both families. */
    public static int[] verdicts(RuleSet rules, List<Key> keys) {
        if (rules.entries().values().stream().flatMap(List::stream).anyMatch(entry -> entry.guard() != null)) {
            throw new InputException(rules.name() + ": tests more than the header, so a header alone has no verdict");
        }
        int[] verdicts = new int[keys.size()];
        int byDefault = Verdict.of(Verdict.NO_RULE, rules.defaultAction());
        for (Family family : Family.values()) {
            List<Entry> entries = rules.entries(Space.whole(family));
            int[] matches = firstMatches(family, rules.boxes(Space.whole(family)), keys);
            for (int index = 0; index < verdicts.length; index++) {
                if (keys.get(index).family() == family) {
                    int match = matches[index];
                    verdicts[index] = match == Table.NO_MATCH
                            ? byDefault
                            : entries.get(match).verdict();
                }
            }
        }
        return verdicts;
    }

    /** Each key's first matching position, or {@link Table#NO_MATCH}. */
    public static int[] firstMatches(Family family, List<Box> boxes, List<Key> keys) {
        BatchScan scan = new BatchScan(family, boxes, keys);
        Arrays.fill(scan.matches, Table.NO_MATCH);
        int[] ofFamily = IntStream.range(0, keys.size())
                .filter(index -> keys.get(index).family() == family)
                .toArray();
        scan.solve(ofFamily, IntStream.range(0, boxes.size()).toArray());
        return scan.matches;
    }

    private void solve(int[] someKeys, int[] someBoxes) {
        if (someKeys.length > FEW && someBoxes.length > FEW) {
            Cut cut = bestCut(someKeys, someBoxes);
            if (cut.workShare < WORTHWHILE_SHARE) {
                solve(keysOnSide(someKeys, cut, false), boxesOnSide(someBoxes, cut, false));
                solve(keysOnSide(someKeys, cut, true), boxesOnSide(someBoxes, cut, true));
                return;
            }
        }
        for (int index : someKeys) {
            Key key = keys.get(index);
            for (int position : someBoxes) {
                if (boxes[position].matches(key)) {
                    matches[index] = position;
                    break;
                }
            }
        }
    }

    private Cut bestCut(int[] someKeys, int[] someBoxes) {
        int[] sampledKeys = sample(someKeys);
        int[] sampledBoxes = sample(someBoxes);
        Cut best = new Cut(0, 0, 1);
        long[] values = new long[SAMPLES];
        for (int field = 0; field < family.fields(); field++) {
            for (int index = 0; index < SAMPLES; index++) {
                values[index] = keys.get(sampledKeys[index]).field(field);
            }
            Arrays.sort(values);
            long median = values[SAMPLES / 2];
            Cut cut = new Cut(field, median == values[SAMPLES - 1] ? median - 1 : median, 1);
            int keysAbove = keysOnSide(sampledKeys, cut, true).length;
            double work = (double) keysAbove * boxesOnSide(sampledBoxes, cut, true).length
                    + (double) (SAMPLES - keysAbove) * boxesOnSide(sampledBoxes, cut, false).length;
            double share = work / (SAMPLES * SAMPLES);
            // Both sides must get keys, or the halving would never end.
            if (keysAbove > 0 && keysAbove < SAMPLES && share < best.workShare) {
                best = new Cut(field, cut.value, share);
            }
        }
        return best;
    }

    private static int[] sample(int[] all) {
        int[] sample = new int[SAMPLES];
        Arrays.setAll(sample, index -> all[(int) ((long) index * all.length / SAMPLES)]);
        return sample;
    }

    private int[] keysOnSide(int[] someKeys, Cut cut, boolean above) {
        int[] kept = new int[someKeys.length];
        int count = 0;
        for (int index : someKeys) {
            kept[count] = index;
            count += (keys.get(index).field(cut.field) > cut.value) == above ? 1 : 0;
        }
        return Arrays.copyOf(kept, count);
    }

    private int[] boxesOnSide(int[] someBoxes, Cut cut, boolean above) {
        int[] kept = new int[someBoxes.length];
        int count = 0;
        for (int position : someBoxes) {
            Box box = boxes[position];
            kept[count] = position;
            count += (above ? box.high(cut.field) > cut.value : box.low(cut.field) <= cut.value) ? 1 : 0;
        }
        return Arrays.copyOf(kept, count);
    }
}
