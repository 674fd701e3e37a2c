package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.rules.header.Family;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Measures stored trees, both as they lie in memory and as they would be with nothing shared. */
final class TreeShape {
    /** A subtree with nothing shared. Its paths can outnumber a long. */
    private record Subtree(int depth, int worstAccesses, double paths, double accessesOfAllPaths, double bytes) {}

    /** Past this, subtrees are measured again in place of being remembered, which bounds the heap. */
    private static final int MAX_REMEMBERED = 1 << 21;

    private final FlatMemory memory;
    private final Family family;
    private final BitSet seen = new BitSet();

    /** Only subtrees that were met twice: in a tree without sharing it stays empty. */
    private final Map<Integer, Subtree> shared = new HashMap<>();

    private int nodes;
    private int leaves;
    private int largestLeaf;
    private int depth;
    private int worstAccesses;
    private double accessesPerLeaf;
    private double unsharedBytes;

    TreeShape(FlatMemory memory, Family family) {
        this.memory = memory;
        this.family = family;
    }

    void add(int root) {
        Subtree tree = measure(root);
        depth = Math.max(depth, tree.depth());
        worstAccesses += tree.worstAccesses();
        accessesPerLeaf += tree.accessesOfAllPaths() / tree.paths();
        unsharedBytes += tree.bytes();
    }

    void describe(Map<String, Object> facts) {
        facts.put("nodes", nodes);
        facts.put("leaves", leaves);
        facts.put("largestLeaf", largestLeaf);
        facts.put("depth", depth);
        facts.put("worstAccesses", worstAccesses);
        facts.put("accessesPerLeaf", Math.round(accessesPerLeaf * 100) / 100.0);
        facts.put("unsharedTreeBytes", (long) unsharedBytes);
    }

    private Subtree measure(int reference) {
        int place = (reference < 0 ? ~reference : reference) / Integer.BYTES;
        boolean first = !seen.get(place);
        seen.set(place);
        if (reference < 0) {
            int rules = RuleLists.length(memory, ~reference);
            leaves += first ? 1 : 0;
            largestLeaf = Math.max(largestLeaf, rules);
            return new Subtree(0, rules, 1, rules, (rules + 1.0) * Integer.BYTES);
        }
        nodes += first ? 1 : 0;
        Subtree subtree = first ? null : shared.get(reference);
        if (subtree == null) {
            subtree = measure(new StoredNode(memory, family, reference));
            if (!first) {
                if (shared.size() == MAX_REMEMBERED) {
                    shared.clear();
                }
                shared.put(reference, subtree);
            }
        }
        return subtree;
    }

    private Subtree measure(StoredNode node) {
        int deepest = 0;
        int worst = 0;
        double paths = 0;
        double accesses = 0;
        double bytes = node.bytes();
        for (int index = 0; index < node.children(); index++) {
            Subtree child = measure(node.child(index));
            deepest = Math.max(deepest, child.depth());
            worst = Math.max(worst, child.worstAccesses());
            paths += child.paths();
            accesses += child.accessesOfAllPaths();
            bytes += child.bytes();
        }
        return new Subtree(deepest + 1, worst + 1, paths, accesses + paths, bytes);
    }
}
