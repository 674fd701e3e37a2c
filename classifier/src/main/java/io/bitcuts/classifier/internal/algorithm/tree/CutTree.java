package io.bitcuts.classifier.internal.algorithm.tree;

import io.bitcuts.classifier.internal.algorithm.common.BitCut;
import io.bitcuts.classifier.internal.algorithm.common.IntsKey;
import io.bitcuts.classifier.internal.key.Box;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Grows trees of cuts on bits. Nodes that see the same of the same rules share one subtree. */
public final class CutTree {
    private final Forest forest;
    private final List<Box> boxes;
    private final CutChooser chooser;
    private final Map<IntsKey, Integer> subtrees = new HashMap<>();
    private long subtreesBytes;
    private boolean pruning = true;
    private boolean fusing;

    public CutTree(Forest forest, List<Box> boxes, CutChooser chooser) {
        this.forest = forest;
        this.boxes = boxes;
        this.chooser = chooser;
    }

    /** Whether a node drops the rules that an earlier one covers in its region. It does unless told otherwise. */
    public CutTree pruning(boolean on) {
        pruning = on;
        return this;
    }

    /** Makes the cuts equi-dense, by fusing neighbouring buckets. */
    public CutTree fusing() {
        fusing = true;
        return this;
    }

    /** Adds one tree of all boxes to the forest. */
    public void growAll() {
        grow(IntStream.range(0, boxes.size()).toArray());
    }

    /** Adds a tree of the boxes at some ascending positions. */
    public void grow(int[] positions) {
        NodeRules rules = prune(NodeRules.of(forest.family(), boxes, positions));
        forest.addTree(subtree(rules), positions.length == 0 ? 0 : positions[0]);
    }

    private NodeRules prune(NodeRules rules) {
        return pruning ? rules.pruned() : rules;
    }

    private int subtree(NodeRules rules) {
        forest.budget().checkTime();
        if (rules.size() <= forest.binth()) {
            return Nodes.leaf(forest.image(), rules.positions());
        }
        IntsKey identity = rules.identity();
        Integer known = subtrees.get(identity);
        if (known != null) {
            return known;
        }
        BitCut cut = chooser.choose(rules);
        int reference = cut.bits() == 0 ? Nodes.leaf(forest.image(), rules.positions()) : node(rules, cut);
        remember(identity, reference);
        return reference;
    }

    /** Forgetting costs only time: the image finds equal nodes again once they are built. */
    private void remember(IntsKey identity, int reference) {
        if (subtreesBytes > forest.budget().workingBytes()) {
            subtrees.clear();
            subtreesBytes = 0;
        }
        subtrees.put(identity, reference);
        subtreesBytes += identity.heapBytes();
    }

    private int node(NodeRules rules, BitCut cut) {
        int[][] buckets = rules.split(cut);
        List<Run> runs = fusing ? Run.fuse(rules, cut, buckets, forest.binth()) : List.of();
        int[] children = new int[runs.isEmpty() ? buckets.length : runs.size()];
        int fullest = 0;
        for (int index = 0; index < children.length; index++) {
            NodeRules child = prune(
                    runs.isEmpty()
                            ? rules.within(cut, index, buckets[index])
                            : runs.get(index).rulesWithin(rules, cut));
            fullest = Math.max(fullest, child.size());
            children[index] = subtree(child);
        }
        if (Nodes.allEqual(children)) {
            return children[0];
        }
        forest.noteCut(rules.size(), fullest);
        return runs.isEmpty()
                ? Nodes.bits(forest.image(), forest.family(), cut, children)
                : fusedNode(cut, runs, children);
    }

    private int fusedNode(BitCut cut, List<Run> runs, int[] children) {
        if (Nodes.fusingSaves(runs.size(), cut.buckets())) {
            int[] firstBuckets = runs.stream().mapToInt(Run::first).toArray();
            return Nodes.fused(forest.image(), forest.family(), cut, firstBuckets, children);
        }
        int[] pointers = new int[cut.buckets()];
        for (int run = 0; run < children.length; run++) {
            Arrays.fill(pointers, runs.get(run).first(), runs.get(run).last() + 1, children[run]);
        }
        return Nodes.bits(forest.image(), forest.family(), cut, pointers);
    }
}
