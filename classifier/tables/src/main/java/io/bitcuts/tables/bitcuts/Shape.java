package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A way to deal rules out to trees. In one tree, a rule that is broad in the source and one that is broad in the
 * destination copy each other without end; apart, each is cut on the address where it is narrow.
 *
 * @param trees the positions of each tree's rules, in match order; none is empty
 */
record Shape(List<int[]> trees) {
    /** How many fixed bits make an address narrow. The best number differs from one rule set to the next. */
    private static final int[] NARROW_BITS = {8, 4, 14, 20};
    /** IPv6 prefixes are longer for the same breadth: a /32 is a provider's, and a /48 a site's. */
    private static final int[] NARROW_IPV6_BITS = {60, 44, 33, 20};

    /** With more rules than this outside the first tree, one tree for all is not worth a try. */
    private static final int FEW_BROAD_RULES = 400;

    /** Bounds the overlap tests between one tree and another. */
    private static final int MOST_OVERLAP_TESTS = 50_000_000;

    static Shape oneTree(int[] positions) {
        return new Shape(positions.length == 0 ? List.of() : List.of(positions));
    }

    /** The shapes worth building, likeliest first. Shapes that differ by only a few rules are offered once. */
    static List<Shape> candidates(Box[] boxes, int[] positions) {
        int[] sourceBits = fixedBits(boxes, positions, true);
        int[] destinationBits = fixedBits(boxes, positions, false);
        List<Shape> shapes = new ArrayList<>();
        for (int narrowBits : boxes[0].family() == Family.IPV4 ? NARROW_BITS : NARROW_IPV6_BITS) {
            Shape shape = byLeadingAddress(positions, sourceBits, destinationBits, narrowBits);
            if (shapes.stream().noneMatch(shape::resembles)) {
                shapes.add(shape);
            }
        }
        if (shapes.stream().allMatch(shape -> shape.trees.size() > 1)
                && shapes.stream().anyMatch(shape -> positions.length - shape.size(0) <= FEW_BROAD_RULES)) {
            shapes.add(oneTree(positions));
        }
        return shapes;
    }

    /** The one shape to build where there is no time to try several: narrow means enough bits to number the rules. */
    static Shape forManyRules(Box[] boxes, int[] positions) {
        int narrowBits = Integer.SIZE
                - Integer.numberOfLeadingZeros(positions.length)
                + (boxes[0].family() == Family.IPV4 ? 0 : Integer.SIZE);
        return byLeadingAddress(
                positions, fixedBits(boxes, positions, true), fixedBits(boxes, positions, false), narrowBits);
    }

    private static Shape byLeadingAddress(int[] positions, int[] sourceBits, int[] destinationBits, int narrowBits) {
        Shape bySource = byAddress(positions, sourceBits, destinationBits, narrowBits);
        Shape byDestination = byAddress(positions, destinationBits, sourceBits, narrowBits);
        return bySource.size(0) >= byDestination.size(0) ? bySource : byDestination;
    }

    /** Rules that are narrow in the first address, then those that are so only in the second, then the rest. */
    private static Shape byAddress(int[] positions, int[] firstBits, int[] secondBits, int narrowBits) {
        IntStream.Builder[] trees = {IntStream.builder(), IntStream.builder(), IntStream.builder()};
        for (int at = 0; at < positions.length; at++) {
            trees[firstBits[at] >= narrowBits ? 0 : secondBits[at] >= narrowBits ? 1 : 2].add(positions[at]);
        }
        return new Shape(Arrays.stream(trees)
                .map(tree -> tree.build().toArray())
                .filter(tree -> tree.length > 0)
                .toList());
    }

    private int size(int tree) {
        return trees.get(tree).length;
    }

    private boolean resembles(Shape other) {
        int last = trees.size() - 1;
        return trees.size() == other.trees.size()
                && Math.abs(size(0) - other.size(0)) <= size(0) / 1000
                && Math.abs(size(last) - other.size(last)) <= size(last) / 50;
    }

    private static int[] fixedBits(Box[] boxes, int[] positions, boolean source) {
        return Arrays.stream(positions).map(at -> fixedBits(boxes[at], source)).toArray();
    }

    private static int fixedBits(Box box, boolean source) {
        Family family = box.family();
        int first = source ? family.sourceField() : family.destinationField();
        int bits = 0;
        for (int field = first; field < first + family.addressWords(); field++) {
            bits += Long.bitCount(box.fixedBits(field));
        }
        return bits;
    }

    /** Each rule's {@link Layout#result}, by position. */
    int[] results(Box[] boxes) {
        int[] results = new int[boxes.length];
        for (int tree = 0; tree < trees.size(); tree++) {
            for (int position : trees.get(tree)) {
                int last = trees.size() - 1;
                while (last > tree && !mayBeBeaten(boxes, position, trees.get(last))) {
                    last--;
                }
                results[position] = Layout.result(position, last);
            }
        }
        return results;
    }

    /** Whether an earlier rule among the rivals overlaps this one. Past a bounded effort the safe answer is yes. */
    private static boolean mayBeBeaten(Box[] boxes, int position, int[] rivals) {
        int affordable = MOST_OVERLAP_TESTS / boxes.length;
        if (rivals.length > affordable && rivals[affordable] < position) {
            return true;
        }
        for (int at = 0; at < rivals.length && rivals[at] < position; at++) {
            if (boxes[rivals[at]].overlaps(boxes[position])) {
                return true;
            }
        }
        return false;
    }
}
