package io.bitcuts.algorithms.efficuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts rules by the fields in which they are large, so that no cut for small rules copies large ones. Two classes
 * that differ in one field then merge, each at most once, which keeps the trees few.
 */
final class SeparableGroups {
    private static final double LARGE_ADDRESS_SHARE = 0.05;
    private static final double LARGE_SHARE = 0.5;

    private SeparableGroups() {}

    /** The ascending positions of each group. */
    static List<int[]> of(List<Box> boxes) {
        int[] classes = boxes.stream().mapToInt(SeparableGroups::largeFields).toArray();
        List<Integer> unmerged = new ArrayList<>(
                IntStream.of(classes).distinct().sorted().boxed().toList());
        unmerged.sort(Comparator.comparingInt(Integer::bitCount));
        List<int[]> groups = new ArrayList<>();
        while (!unmerged.isEmpty()) {
            int larger = unmerged.removeLast();
            int partner = unmerged.stream()
                    .filter(other -> Integer.bitCount(larger ^ other) == 1)
                    .findFirst()
                    .orElse(larger);
            unmerged.remove(Integer.valueOf(partner));
            groups.add(IntStream.range(0, classes.length)
                    .filter(position -> classes[position] == larger || classes[position] == partner)
                    .toArray());
        }
        return groups;
    }

    /** A bit for each of the five fields, the addresses highest. */
    private static int largeFields(Box box) {
        Family family = box.family();
        int large = 0;
        for (int address : new int[] {family.sourceField(), family.destinationField()}) {
            double share = 1;
            for (int part = 0; part < family.addressWords(); part++) {
                share *= share(box, address + part);
            }
            large = large << 1 | (share >= LARGE_ADDRESS_SHARE ? 1 : 0);
        }
        for (int field = family.sourcePortField(); field <= family.protocolField(); field++) {
            large = large << 1 | (share(box, field) >= LARGE_SHARE ? 1 : 0);
        }
        return large;
    }

    private static double share(Box box, int field) {
        return (box.high(field) - box.low(field) + 1.0) / (box.family().fieldMax(field) + 1.0);
    }
}
