package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.bitforest.BitNode;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.List;

/**
 * Memory accesses as the paper's Table II counts them: nodes, with the leaf, and no rules.
 *
 * @param worst the longest paths of all trees together
 * @param average the mean depth of the stored leaves, each at its first path
 */
record Depths(int worst, double average) {
    static Depths of(List<BitNode> trees) {
        IdentityHashMap<BitNode, Integer> heights = new IdentityHashMap<>();
        IntSummaryStatistics leafDepths = new IntSummaryStatistics();
        int worst = 0;
        for (BitNode tree : trees) {
            worst += height(tree, 1, heights, leafDepths);
        }
        return new Depths(worst, leafDepths.getAverage());
    }

    private static int height(
            BitNode node, int depth, IdentityHashMap<BitNode, Integer> heights, IntSummaryStatistics leafDepths) {
        Integer known = heights.get(node);
        if (known != null) {
            return known;
        }
        int height = 1;
        if (node instanceof BitNode.Cut cut) {
            for (BitNode child : cut.children()) {
                height = Math.max(height, 1 + height(child, depth + 1, heights, leafDepths));
            }
        } else {
            leafDepths.accept(depth);
        }
        heights.put(node, height);
        return height;
    }
}
