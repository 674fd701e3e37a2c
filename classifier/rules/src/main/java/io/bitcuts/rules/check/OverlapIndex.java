package io.bitcuts.rules.check;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the earlier boxes that overlap a box. Each node parts its boxes by one bit: fixed at 0, fixed at 1, or free. */
final class OverlapIndex {
    private static final int LEAF_BOXES = 24;
    private static final int SAMPLE_BOXES = 48;
    private static final int FREE = 2;

    /** A leaf has positions in ascending order, and any other node three children. */
    private record Node(int first, int[] positions, int field, long bit, Node[] children) {}

    private final List<Box> boxes;
    private final Family family;
    private final Node root;

    OverlapIndex(Family family, List<Box> boxes) {
        this.family = family;
        this.boxes = boxes;
        this.root = build(IntStream.range(0, boxes.size()).toArray());
    }

    /**
     * The positions below {@code end} of wanted boxes that overlap, in ascending order. They stop at the first box that
     * covers it alone, since no header gets past that one.
     */
    int[] overlapping(Box box, int end, IntPredicate wanted) {
        IntStream.Builder found = IntStream.builder();
        int stop = search(root, box, end, wanted, found);
        return found.build().filter(position -> position < stop).sorted().toArray();
    }

    private int search(Node node, Box box, int end, IntPredicate wanted, IntStream.Builder found) {
        if (node.first() >= end) {
            return end;
        }
        int stop = end;
        for (int at = 0; at < node.positions().length && node.positions()[at] < stop; at++) {
            int position = node.positions()[at];
            if (boxes.get(position).overlaps(box) && wanted.test(position)) {
                found.add(position);
                stop = boxes.get(position).covers(box) ? position + 1 : stop;
            }
        }
        int side = node.children().length == 0 ? FREE : side(box, node.field(), node.bit());
        for (int child = node.children().length - 1; child >= 0; child--) {
            if (child == side || child == FREE || side == FREE) {
                stop = search(node.children()[child], box, stop, wanted, found);
            }
        }
        return stop;
    }

    /** Whether a box below {@code end} matches a key. */
    boolean anyMatches(Key key, int end) {
        return anyMatches(root, key, end);
    }

    private boolean anyMatches(Node node, Key key, int end) {
        if (node.first() >= end) {
            return false;
        }
        for (int at = 0; at < node.positions().length && node.positions()[at] < end; at++) {
            if (boxes.get(node.positions()[at]).matches(key)) {
                return true;
            }
        }
        Node[] children = node.children();
        return children.length > 0
                && (anyMatches(children[FREE], key, end)
                        || anyMatches(children[(key.field(node.field()) & node.bit()) == 0 ? 0 : 1], key, end));
    }

    private static int side(Box box, int field, long bit) {
        return (box.fixedBits(field) & bit) == 0 ? FREE : (box.low(field) & bit) == 0 ? 0 : 1;
    }

    private Node build(int[] positions) {
        int first = positions.length == 0 ? Integer.MAX_VALUE : positions[0];
        int best = positions.length <= LEAF_BOXES ? -1 : bestBit(positions);
        if (best < 0) {
            return new Node(first, positions, 0, 0, new Node[0]);
        }
        int field = best / Integer.SIZE;
        long bit = 1L << best % Integer.SIZE;
        IntStream.Builder[] sides = {IntStream.builder(), IntStream.builder(), IntStream.builder()};
        for (int position : positions) {
            sides[side(boxes.get(position), field, bit)].add(position);
        }
        Node[] children =
                Arrays.stream(sides).map(side -> build(side.build().toArray())).toArray(Node[]::new);
        return new Node(first, new int[0], field, bit, children);
    }

    /** The field times 32, plus the bit, that parts the most pairs of a sample; -1 if none parts any. */
    private int bestBit(int[] positions) {
        int[] zeros = new int[family.fields() * Integer.SIZE];
        int[] ones = new int[zeros.length];
        for (int at = 0; at < positions.length; at += positions.length / SAMPLE_BOXES + 1) {
            Box box = boxes.get(positions[at]);
            for (int field = 0; field < family.fields(); field++) {
                count(box.fixedBits(field) & ~box.low(field), zeros, field);
                count(box.fixedBits(field) & box.low(field), ones, field);
            }
        }
        int best = 0;
        for (int bit = 1; bit < zeros.length; bit++) {
            best = zeros[bit] * ones[bit] >= zeros[best] * ones[best] ? bit : best;
        }
        return zeros[best] * ones[best] == 0 ? -1 : best;
    }

    private static void count(long bits, int[] counts, int field) {
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            counts[field * Integer.SIZE + Long.numberOfTrailingZeros(rest)]++;
        }
    }
}
