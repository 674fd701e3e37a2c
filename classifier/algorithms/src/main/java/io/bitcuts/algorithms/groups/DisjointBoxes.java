package io.bitcuts.algorithms.groups;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A growing set of boxes of which no two overlap. A trie of all boxes, on 0, 1 and wildcard, spares a newcomer the
 * comparison with most members. A bit is {@code 64 * word + place}.
 */
final class DisjointBoxes {
    private static final int LEAF_BOXES = 16;
    private static final int MAX_DEPTH = 64;
    private static final int SAMPLE = 128;
    private static final int WILDCARD = 2;

    private final List<Box> boxes;
    private final Ternary ternary;
    private final Node root;

    /** A leaf has room for all its boxes. An inner node has the children for 0, 1 and wildcard. */
    private static final class Node {
        final int bit;
        final Node[] children;
        final Box[] members;
        int memberCount;

        Node(int bit, Node[] children, int room) {
            this.bit = bit;
            this.children = children;
            this.members = new Box[room];
        }
    }

    DisjointBoxes(List<Box> boxes, Ternary ternary, BuildLimits limits) {
        this.boxes = boxes;
        this.ternary = ternary;
        this.root = node(IntStream.range(0, boxes.size()).toArray(), 0, limits);
    }

    private Node node(int[] rules, int depth, BuildLimits limits) {
        limits.checkTime();
        int bit = rules.length <= LEAF_BOXES || depth == MAX_DEPTH ? -1 : partingBit(rules);
        if (bit < 0) {
            return new Node(bit, new Node[0], rules.length);
        }
        Node[] children = new Node[WILDCARD + 1];
        Arrays.setAll(
                children,
                side -> node(
                        Arrays.stream(rules)
                                .filter(rule -> side(rule, bit) == side)
                                .toArray(),
                        depth + 1,
                        limits));
        return new Node(bit, children, 0);
    }

    /** The bit that separates the most pairs of a sample, or -1 if none separates any. */
    private int partingBit(int[] rules) {
        int step = Math.ceilDiv(rules.length, SAMPLE);
        int best = -1;
        int mostPairs = 0;
        for (int bit = 0; bit < ternary.words() * Long.SIZE; bit++) {
            int[] sides = new int[WILDCARD + 1];
            for (int at = 0; at < rules.length; at += step) {
                sides[side(rules[at], bit)]++;
            }
            if (sides[0] * sides[1] > mostPairs) {
                mostPairs = sides[0] * sides[1];
                best = bit;
            }
        }
        return best;
    }

    private int side(int rule, int bit) {
        int word = bit / Long.SIZE;
        return (ternary.fixed(rule, word) >>> bit & 1) == 0 ? WILDCARD : (int) (ternary.value(rule, word) >>> bit & 1);
    }

    void clear() {
        clear(root);
    }

    private static void clear(Node node) {
        if (node.memberCount > 0) {
            node.memberCount = 0;
            Arrays.stream(node.children).forEach(DisjointBoxes::clear);
        }
    }

    /** Adds the box at a position unless it overlaps a member. */
    boolean offer(int rule) {
        if (overlaps(root, rule)) {
            return false;
        }
        Node node = root;
        for (; node.bit >= 0; node = node.children[side(rule, node.bit)]) {
            node.memberCount++;
        }
        node.members[node.memberCount++] = boxes.get(rule);
        return true;
    }

    private boolean overlaps(Node node, int rule) {
        if (node.bit < 0 || node.memberCount == 0) {
            Box box = boxes.get(rule);
            for (int at = 0; at < node.memberCount; at++) {
                if (node.members[at].overlaps(box)) {
                    return true;
                }
            }
            return false;
        }
        int side = side(rule, node.bit);
        return (side != 1 && overlaps(node.children[0], rule))
                || (side != 0 && overlaps(node.children[1], rule))
                || overlaps(node.children[WILDCARD], rule);
    }
}
