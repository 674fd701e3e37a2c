package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.bitforest.BitNode;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.rules.header.Family;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Algorithms 1 and 2 of the paper: a cut is a set of effective bits, and an inner node with group-binth rules or more
 * gives its bits and children to its parent. The paper sets no bound, but every bit doubles the parent's lookup table.
 * Here a node stays where the table would pass SPFAC entries per rule of the parent, or 16 bits.
 */
final class Collapse {
    private static final int MAX_BITS = 16;

    private final Family family;
    private final int groupBinth;
    private final double spfac;
    private final IdentityHashMap<Node, BitNode> done = new IdentityHashMap<>();

    Collapse(Family family, int groupBinth, double spfac) {
        this.family = family;
        this.groupBinth = groupBinth;
        this.spfac = spfac;
    }

    /** The trie of a tree without partitions. */
    BitNode trie(Node node) {
        if (node.move() == null) {
            return node.rules().length == 0 ? BitNode.Rules.NONE : once(node, new BitNode.Rules(node.rules()));
        }
        BitNode known = done.get(node);
        return known != null ? known : once(node, merge(node));
    }

    private BitNode once(Node node, BitNode made) {
        return done.computeIfAbsent(node, absent -> made);
    }

    private BitNode merge(Node top) {
        Set<Node> merged = Collections.newSetFromMap(new IdentityHashMap<>());
        BitCut cut = BitCut.none(family);
        Deque<Node> waiting = new ArrayDeque<>();
        waiting.add(top);
        while (!waiting.isEmpty()) {
            Node node = waiting.remove();
            Move move = node.move();
            if (move == null) {
                continue;
            }
            BitCut wider = cut.withField(move.field(), node.cutBits(move));
            boolean fits = wider.bits() == cut.bits()
                    || (wider.bits() <= MAX_BITS && wider.buckets() <= spfac * top.rules().length);
            if ((fits || merged.isEmpty()) && merged.add(node)) {
                cut = wider;
                Arrays.stream(node.children())
                        .filter(child -> child.rules().length >= groupBinth)
                        .sorted((one, other) -> Integer.compare(other.rules().length, one.rules().length))
                        .forEach(waiting::add);
            }
        }
        BitNode[] children = new BitNode[cut.buckets()];
        for (int bucket = 0; bucket < children.length; bucket++) {
            children[bucket] = trie(below(top, merged, cut, bucket));
        }
        return new BitNode.Cut(cut, children, top.rules().length);
    }

    /** The first node outside the merged ones that a bucket's keys reach. */
    private Node below(Node top, Set<Node> merged, BitCut cut, int bucket) {
        Node node = top;
        for (Move move = node.move(); move != null && merged.contains(node); move = node.move()) {
            long value = family.extract(move.field(), cut.value(bucket, family.fieldWord(move.field())));
            node = node.children()[(int) Long.compress(value, node.cutBits(move))];
        }
        return node;
    }
}
