package io.bitcuts.algorithms.groups;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Draws order-independent groups, one after another. A greedy pass takes each rule that overlaps none taken before, so
 * its order matters: a broad rule that joins early keeps many narrow ones out. Each group is the largest of three
 * passes, which put first the rules that are narrowest overall, in the source, and in the destination.
 */
final class RuleGroups {
    private static final int FIELD_WEIGHT = 512;

    private final List<Box> boxes;
    private final DisjointBoxes group;
    private final BuildLimits limits;
    private final List<int[]> orders;
    private final BitSet left = new BitSet();

    RuleGroups(Family family, List<Box> boxes, Ternary ternary, BuildLimits limits) {
        this.boxes = boxes;
        this.group = new DisjointBoxes(boxes, ternary, limits);
        this.limits = limits;
        this.orders = List.of(
                narrowestFirst(0, 0),
                narrowestFirst(family.sourceField(), family.destinationField()),
                narrowestFirst(family.destinationField(), family.sourcePortField()));
        left.set(0, boxes.size());
    }

    /** By the bits fixed in a run of fields, and then by those fixed in all. */
    private int[] narrowestFirst(int fromField, int toField) {
        return LongStream.range(0, boxes.size())
                .map(rule -> {
                    Box box = boxes.get((int) rule);
                    long bits = FIELD_WEIGHT * fixedBits(box, fromField, toField)
                            + fixedBits(box, 0, box.family().fields());
                    return -bits << Integer.SIZE | rule;
                })
                .sorted()
                .mapToInt(entry -> (int) entry)
                .toArray();
    }

    private static long fixedBits(Box box, int fromField, int toField) {
        return IntStream.range(fromField, toField)
                .map(field -> Long.bitCount(box.fixedBits(field)))
                .sum();
    }

    /** How many rules are in no group yet. */
    int left() {
        return left.cardinality();
    }

    /** Their ascending positions. */
    int[] rest() {
        return left.stream().toArray();
    }

    /** The ascending positions of the next group. */
    int[] next() {
        int[] largest = {};
        for (int[] order : orders) {
            int[] members = pass(order);
            largest = members.length > largest.length ? members : largest;
        }
        Arrays.stream(largest).forEach(left::clear);
        return largest;
    }

    private int[] pass(int[] order) {
        group.clear();
        IntStream.Builder members = IntStream.builder();
        for (int rule : order) {
            if (left.get(rule)) {
                limits.checkTime();
                if (group.offer(rule)) {
                    members.add(rule);
                }
            }
        }
        return members.build().sorted().toArray();
    }
}
