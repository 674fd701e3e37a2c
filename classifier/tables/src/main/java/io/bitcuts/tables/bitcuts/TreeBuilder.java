package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import java.util.Arrays;

/** Grows trees from the root down, and hands each finished part to the writer. */
final class TreeBuilder {
    private static final int FEW_RULES = 4 * Layout.USUAL_LEAF_RULES;

    private final Box[] boxes;
    private final CutCosts costs;
    private final WorkLimit limit;
    private final Cutter cutter;
    private final TableWriter writer;
    private long storedRules;

    TreeBuilder(Box[] boxes, CutCosts costs, WorkLimit limit, TableWriter writer) {
        this.boxes = boxes;
        this.costs = costs;
        this.limit = limit;
        this.cutter = new Cutter(costs, limit);
        this.writer = writer;
    }

    /**
     * The reference of a subtree that finds the first of these rules for any key in the region.
     *
     * @param ration how many rules its leaves may hold between them, copies included
     */
    int build(int[] positions, NodeRegion region, double ration) {
        limit.spend(positions.length);
        if (positions.length == 1) {
            return leaf(positions);
        }
        Candidates candidates = new Candidates(boxes, positions, region);
        // A node that can still have nodes below it leaves them half of the spare ration.
        double ownRation = candidates.size() <= FEW_RULES ? ration : (candidates.size() + ration) / 2;
        Cutter.Cut cut = candidates.size() <= costs.leafRules() ? null : cutter.cut(candidates, region, ownRation);
        if (cut == null) {
            return leaf(candidates.positions());
        }
        int[] children =
                new int[1 << Arrays.stream(cut.masks()).mapToInt(Long::bitCount).sum()];
        double rationEnd = storedRules + ration;
        long rulesLeft = cut.buckets().stream()
                .mapToLong(bucket -> bucket.rules().length)
                .sum();
        for (Bucket bucket : cut.buckets()) {
            int rules = bucket.rules().length;
            // What one child leaves unused goes to those after it.
            double share = Math.max(rules, (rationEnd - storedRules) * rules / Math.max(1, rulesLeft));
            int child = build(candidates.positions(bucket.rules()), bucket.region(), share);
            rulesLeft -= rules;
            int first = index(bucket.region().values(), cut.masks());
            int free = ~index(bucket.region().masks(), cut.masks()) & (children.length - 1);
            children[first] = child;
            for (int subset = free; subset != 0; subset = (subset - 1) & free) {
                children[first | subset] = child;
            }
        }
        return writer.node(cut.masks(), children);
    }

    private int leaf(int[] positions) {
        storedRules += positions.length;
        return writer.leaf(positions);
    }

    private static int index(long[] words, long[] masks) {
        return Layout.index(masks.length, word -> words[word], word -> masks[word]);
    }
}
