package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.IntsKey;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Transport;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Grows trees of cuts on bits. Nodes that see the same of the same rules share one subtree. */
public final class CutTree {
    private record Child(int reference, int rules) {}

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
        Child root = child(NodeRules.of(forest.family(), boxes, positions));
        forest.addTree(root.reference(), positions.length == 0 ? 0 : positions[0]);
    }

    private int subtree(NodeRules rules) {
        forest.limits().checkTime();
        if (rules.size() <= forest.binth()) {
            return Nodes.leaf(forest.buffer(), rules.positions());
        }
        IntsKey identity = rules.identity();
        Integer known = subtrees.get(identity);
        if (known != null) {
            return known;
        }
        BitCut cut = chooser.choose(rules);
        int reference = cut.bits() == 0 ? Nodes.leaf(forest.buffer(), rules.positions()) : node(rules, cut);
        remember(identity, reference);
        return reference;
    }

    /** Forgetting costs only time: the buffer finds equal nodes again once they are built. */
    private void remember(IntsKey identity, int reference) {
        if (subtreesBytes > forest.limits().workingBytes()) {
            subtrees.clear();
            subtreesBytes = 0;
        }
        subtrees.put(identity, reference);
        subtreesBytes += identity.heapBytes();
    }

    private int node(NodeRules rules, BitCut cut) {
        int[][] buckets = rules.split(cut);
        List<FusedBuckets> runs = fusing ? FusedBuckets.fuse(buckets, forest.binth()) : List.of();
        Child[] children = runs.isEmpty()
                ? children(rules, cut, buckets)
                : runs.stream().map(run -> child(run.rulesWithin(rules, cut))).toArray(Child[]::new);
        int[] references = new int[children.length];
        int fullest = 0;
        for (int index = 0; index < children.length; index++) {
            references[index] = children[index].reference();
            fullest = Math.max(fullest, children[index].rules());
        }
        if (Nodes.allEqual(references)) {
            return references[0];
        }
        forest.noteCut(rules.size(), fullest);
        if (runs.isEmpty()) {
            return Nodes.bits(forest.buffer(), forest.family(), cut, references);
        }
        int[] firstBuckets = runs.stream().mapToInt(FusedBuckets::first).toArray();
        return Nodes.fused(forest.buffer(), forest.family(), cut, firstBuckets, references);
    }

    /** Only a port range looks different from one bucket to the next. Otherwise equal buckets are one child. */
    private Child[] children(NodeRules rules, BitCut cut, int[][] buckets) {
        boolean cutsPorts = (cut.mask(forest.family().transportWord()) & Transport.PORT_BITS) != 0;
        Map<IntsKey, Child> siblings = new HashMap<>();
        IntFunction<Child> build = bucket -> child(rules.within(cut, bucket, buckets[bucket]));
        Child[] children = new Child[buckets.length];
        Arrays.setAll(
                children,
                bucket -> cutsPorts
                        ? build.apply(bucket)
                        : siblings.computeIfAbsent(new IntsKey(buckets[bucket]), key -> build.apply(bucket)));
        return children;
    }

    private Child child(NodeRules rules) {
        NodeRules kept = pruning ? rules.pruned() : rules;
        return new Child(subtree(kept), kept.size());
    }
}
