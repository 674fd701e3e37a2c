package io.bitcuts.algorithms.multibit;

import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The environment: a tree that grows by one move at a time, at its fullest open node. A node left open is a large leaf,
 * so the tree classifies correctly whatever the moves and wherever they stop.
 */
final class Growth {
    private static final int PARTITION_LEVELS = 3;
    private static final int NODE_BYTES = 128;

    private final Geometry geometry;
    private final int binth;
    private final Node root;
    private final List<Node> expanded = new ArrayList<>();
    private final PriorityQueue<Open> open = new PriorityQueue<>(
            Comparator.comparingInt((Open entry) -> -entry.node.rules().length).thenComparingInt(Open::serial));
    private int serial;
    private long placedRules;
    private long nodes;

    private record Open(Node node, int serial) {}

    Growth(Geometry geometry, int binth) {
        this.geometry = geometry;
        this.binth = binth;
        this.root = node(
                IntStream.range(0, geometry.rules()).toArray(), PrefixRegion.all(geometry.family()), PARTITION_LEVELS);
    }

    Family family() {
        return geometry.family();
    }

    int binth() {
        return binth;
    }

    /** About how much heap the tree holds. */
    long heapBytes() {
        return placedRules * Integer.BYTES + nodes * (NODE_BYTES + 2L * Long.BYTES * family().fields());
    }

    Node root() {
        return root;
    }

    /** The inner nodes in the order of their moves, which puts each before its children. */
    List<Node> expanded() {
        return expanded;
    }

    /** The rules of all nodes so far, which is what the time grows with. */
    long placedRules() {
        return placedRules;
    }

    /** The node that the next move is for, or null once the tree is complete. */
    @Nullable
    Node next() {
        Open first = open.peek();
        return first == null ? null : first.node;
    }

    /** Makes a move on the next node, unless it is not possible there. */
    boolean play(Move move) {
        Node node = next();
        if (node == null
                || (move.isPartition()
                        ? node.partitionsLeft() == 0
                        : move.bits() > node.cell().freeBits(move.field()))) {
            return false;
        }
        open.remove();
        node.expand(move, move.isPartition() ? partition(node, move) : cut(node, move.field(), move.bits()));
        expanded.add(node);
        return true;
    }

    /** The least n for which a rule covers more than one part in 2^n of a field of the cell. */
    static int narrowness(long low, long high, int freeBits) {
        return freeBits + 1 - (Long.SIZE - Long.numberOfLeadingZeros(high - low));
    }

    private Node[] partition(Node node, Move move) {
        PrefixRegion cell = node.cell();
        int field = move.field();
        IntStream.Builder narrow = IntStream.builder();
        IntStream.Builder broad = IntStream.builder();
        for (int rule : node.rules()) {
            int narrowness =
                    narrowness(geometry.low(rule, field, cell), geometry.high(rule, field, cell), cell.freeBits(field));
            (narrowness <= move.bits() ? broad : narrow).add(rule);
        }
        int left = node.partitionsLeft() - 1;
        return new Node[] {
            node(narrow.build().toArray(), cell, left), node(broad.build().toArray(), cell, left)
        };
    }

    private Node[] cut(Node node, int field, int bits) {
        int[][] parts = split(node, field, bits);
        Node[] children = new Node[parts.length];
        int plain = -1;
        for (int index = 0; index < parts.length; index++) {
            PrefixRegion cell = node.cell().part(field, bits, index);
            // A subtree whose rules all span this field does not depend on where in the field it stands.
            boolean spanned = allSpan(parts[index], field, cell);
            boolean repeats = spanned && plain >= 0 && Arrays.equals(parts[index], parts[plain]);
            children[index] = repeats ? children[plain] : node(parts[index], cell, 0);
            plain = spanned ? index : plain;
        }
        return children;
    }

    private int[][] split(Node node, int field, int bits) {
        PrefixRegion cell = node.cell();
        int shift = cell.freeBits(field) - bits;
        long places = ((1L << bits) - 1) << shift;
        int[][] parts = new int[1 << bits][Math.min(node.rules().length, binth)];
        int[] sizes = new int[parts.length];
        for (int rule : node.rules()) {
            int last = (int) ((geometry.high(rule, field, cell) & places) >>> shift);
            for (int index = (int) ((geometry.low(rule, field, cell) & places) >>> shift); index <= last; index++) {
                if (geometry.allows(rule, field, (long) index << shift, places)) {
                    if (sizes[index] == parts[index].length) {
                        parts[index] = Arrays.copyOf(parts[index], 2 * sizes[index]);
                    }
                    parts[index][sizes[index]++] = rule;
                }
            }
        }
        Arrays.setAll(parts, index -> Arrays.copyOf(parts[index], sizes[index]));
        return parts;
    }

    private boolean allSpan(int[] rules, int field, PrefixRegion cell) {
        for (int rule : rules) {
            if (!geometry.spans(rule, field, cell)) {
                return false;
            }
        }
        return true;
    }

    private Node node(int[] rules, PrefixRegion cell, int partitionsLeft) {
        placedRules += rules.length;
        nodes++;
        int[] visible = rules.length <= binth ? rules : geometry.prune(rules, cell);
        if (visible.length <= binth) {
            return new Node(visible, cell, 0);
        }
        Node node = new Node(visible, geometry.shrink(visible, cell), partitionsLeft);
        open.add(new Open(node, serial++));
        return node;
    }
}
