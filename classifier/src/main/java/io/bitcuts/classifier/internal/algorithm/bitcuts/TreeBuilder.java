package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.Box;
import java.util.Arrays;

/** Grows trees from the root down, and hands each finished part to the writer. */
final class TreeBuilder {
    private final Box[] boxes;
    private final Prices prices;
    private final Budget budget;
    private final Cutter cutter;
    private final ImageWriter writer;

    TreeBuilder(Box[] boxes, Prices prices, Budget budget, ImageWriter writer) {
        this.boxes = boxes;
        this.prices = prices;
        this.budget = budget;
        this.cutter = new Cutter(prices, budget);
        this.writer = writer;
    }

    /** The reference of a subtree that finds the first of these rules for any key in the cell. */
    int build(int[] positions, Cell cell) {
        budget.spend(positions.length);
        if (positions.length == 1) {
            return writer.leaf(positions);
        }
        Contenders contenders = new Contenders(boxes, positions, cell);
        Cutter.Cut cut = contenders.size() <= prices.leafRules() ? null : cutter.cut(contenders, cell);
        if (cut == null) {
            return writer.leaf(contenders.positions());
        }
        int[] children =
                new int[1 << Arrays.stream(cut.masks()).mapToInt(Long::bitCount).sum()];
        for (Bucket bucket : cut.buckets()) {
            int child = build(contenders.positions(bucket.rules()), bucket.cell());
            int first = index(bucket.cell().values(), cut.masks());
            int free = ~index(bucket.cell().masks(), cut.masks()) & (children.length - 1);
            for (int rank = 0; rank < 1 << Integer.bitCount(free); rank++) {
                children[first | Integer.expand(rank, free)] = child;
            }
        }
        return writer.node(cut.masks(), children);
    }

    private static int index(long[] words, long[] masks) {
        return Layout.index(masks.length, word -> words[word], word -> masks[word]);
    }
}
