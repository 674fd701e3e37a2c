package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.updatable.RankedLists;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.Leaf;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** One walk over a table as it stands, for reports. Depth counts the first two layers, as the paper's Table 5 does. */
final class TableStatistics {
    private static final int UPPER_LAYERS = 2;
    private static final int SMALL_LEAF = 8;

    private final LengthGroups groups;
    private final BitTrees trees;
    private final List<Integer> allGroups = new ArrayList<>();
    private final int[] cellAccesses = new int[ByteIndex.CELLS];
    private final IntSummaryStatistics depths = new IntSummaryStatistics();
    private final IntSummaryStatistics leafSizes = new IntSummaryStatistics();
    private final DoubleStream.Builder spreadOut = DoubleStream.builder();
    private int usedCells;
    private int nodes;
    private int smallLeaves;

    private record Subtree(int rules, int worstAccesses) {}

    TableStatistics(int[] cells, LengthGroups groups, BitTrees trees) {
        this.groups = groups;
        this.trees = trees;
        for (int cell = 0; cell < cells.length; cell++) {
            cellAccesses[cell] = 1;
            usedCells += cells[cell] == RankedLists.EMPTY ? 0 : 1;
            for (int index = 0; index < groups.lists().count(cells[cell]); index++) {
                int group = groups.lists().entry(cells[cell], index);
                allGroups.add(group);
                cellAccesses[cell] +=
                        1 + measure(groups.tree(group), UPPER_LAYERS).worstAccesses();
            }
        }
    }

    private Subtree measure(int tree, int depth) {
        if (!BitTrees.isNode(tree)) {
            int rules = trees.buckets().lists().count(tree);
            if (rules > 0) {
                depths.accept(depth);
                leafSizes.accept(rules);
                smallLeaves += rules <= SMALL_LEAF ? 1 : 0;
            }
            return new Subtree(rules, rules);
        }
        int rules = 0;
        int fullest = 0;
        int worst = 0;
        for (int index = 0; index < trees.children(tree); index++) {
            Subtree child = measure(trees.child(tree, index), depth + 1);
            rules += child.rules();
            fullest = Math.max(fullest, child.rules());
            worst = Math.max(worst, child.worstAccesses());
        }
        nodes++;
        spreadOut.add((double) fullest / rules);
        return new Subtree(rules, worst + 1);
    }

    Map<String, Object> facts() {
        long leaves = leafSizes.getCount();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("byteIndexGroups", usedCells);
        facts.put("trees", allGroups.size());
        facts.put("nodes", nodes);
        facts.put("leaves", leaves);
        facts.put("storedRules", leafSizes.getSum());
        facts.put("depth", Math.max(0, depths.getMax()));
        facts.put("averageDepth", depths.getAverage());
        facts.put("largestLeaf", Math.max(0, leafSizes.getMax()));
        facts.put("shareOfLeavesUpTo8Rules", leaves == 0 ? 1.0 : (double) smallLeaves / leaves);
        facts.put("worstAccesses", worstAccesses());
        return facts;
    }

    /** A bound: it supposes that one key can take the longest path of every group in its four cells. */
    private int worstAccesses() {
        int worst = 0;
        for (int source = 0; source < ByteIndex.SHORT; source++) {
            for (int destination = 0; destination < ByteIndex.SHORT; destination++) {
                int accesses = cellAccesses[ByteIndex.cell(source, destination)]
                        + cellAccesses[ByteIndex.cell(source, ByteIndex.SHORT)]
                        + cellAccesses[ByteIndex.cell(ByteIndex.SHORT, destination)];
                worst = Math.max(worst, accesses);
            }
        }
        return worst + cellAccesses[ByteIndex.cell(ByteIndex.SHORT, ByteIndex.SHORT)];
    }

    double[] spreadOut() {
        return spreadOut.build().toArray();
    }

    /** Each group is a tree, numbered in the order of the groups' best rules. */
    void forEachLeaf(Consumer<Leaf> visitor) {
        allGroups.sort(Comparator.comparingLong(groups::bestRank));
        for (int number = 0; number < allGroups.size(); number++) {
            int group = allGroups.get(number);
            visit(number, groups.tree(group), groups.range(group), visitor);
        }
    }

    private void visit(int number, int tree, Region region, Consumer<Leaf> visitor) {
        if (!BitTrees.isNode(tree)) {
            visitor.accept(new Leaf(number, tree, region, trees.buckets().ids(tree)));
            return;
        }
        for (int index = 0; index < trees.children(tree); index++) {
            long mask = trees.mask(tree);
            int child = trees.child(tree, index);
            Region part = region.withinWordBits(trees.word(tree), Long.expand(index, mask), mask);
            if (child != RankedLists.EMPTY && part != null) {
                visit(number, child, part, visitor);
            }
        }
    }
}
