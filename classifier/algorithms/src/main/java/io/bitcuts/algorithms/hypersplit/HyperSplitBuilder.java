package io.bitcuts.algorithms.hypersplit;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.tree.Forest;
import io.bitcuts.algorithms.tree.Nodes;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;

/** A binary tree that splits one field at a rule's bound in each node. */
public final class HyperSplitBuilder implements TableBuilder {
    private static final String NAME = "hypersplit";

    /** Far beyond any balanced tree. A deeper node becomes a long leaf, which spares the stack. */
    private static final int MAX_DEPTH = 200;

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone(NAME, options);
        Forest forest = new Forest(NAME, family, boxes, options);
        forest.addTree(subtree(forest, RangeRules.of(family, boxes), 0), 0);
        return forest.finish();
    }

    private static int subtree(Forest forest, RangeRules rules, int depth) {
        forest.limits().checkTime();
        Split split = rules.size() <= forest.binth() || depth == MAX_DEPTH ? null : Split.choose(rules);
        if (split == null) {
            return Nodes.leaf(forest.buffer(), rules.positions());
        }
        RangeRules lower = rules.within(split.field(), 0, split.threshold());
        RangeRules upper = rules.within(split.field(), split.threshold() + 1, Long.MAX_VALUE);
        int upTo = subtree(forest, lower, depth + 1);
        int above = subtree(forest, upper, depth + 1);
        if (upTo == above) {
            return upTo;
        }
        forest.noteCut(rules.size(), Math.max(lower.size(), upper.size()));
        return Nodes.split(forest.buffer(), forest.family(), split.field(), split.threshold(), upTo, above);
    }
}
