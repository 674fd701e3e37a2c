package io.bitcuts.algorithms.multibit;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the decision tree. It is a leaf until a move is made on it. */
final class Node {
    private static final Node[] NO_CHILDREN = {};

    private final int[] rules;
    private final PrefixRegion cell;
    private final int partitionsLeft;
    private @Nullable Move move;
    private Node[] children = NO_CHILDREN;

    Node(int[] rules, PrefixRegion cell, int partitionsLeft) {
        this.rules = rules;
        this.cell = cell;
        this.partitionsLeft = partitionsLeft;
    }

    /** Ascending positions. */
    int[] rules() {
        return rules;
    }

    PrefixRegion cell() {
        return cell;
    }

    /** Partitions stand only above all cuts, so that the tree is a forest of plain trees. */
    int partitionsLeft() {
        return partitionsLeft;
    }

    @Nullable
    Move move() {
        return move;
    }

    /** For a cut, a child for each range, in order. Equal ranges may have the same child. */
    Node[] children() {
        return children;
    }

    void expand(Move made, Node[] madeChildren) {
        move = made;
        children = madeChildren;
    }

    /** The effective bits of this node's cut, in their places in its field. */
    long cutBits(Move cut) {
        return ((1L << cut.bits()) - 1) << (cell.freeBits(cut.field()) - cut.bits());
    }

    /** The trees below this node's partitions. */
    List<Node> trees() {
        return move != null && move.isPartition()
                ? Arrays.stream(children).flatMap(part -> part.trees().stream()).toList()
                : List.of(this);
    }
}
