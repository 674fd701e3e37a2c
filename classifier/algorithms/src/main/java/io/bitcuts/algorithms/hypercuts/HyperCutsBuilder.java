package io.bitcuts.algorithms.hypercuts;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.tree.CutTree;
import io.bitcuts.algorithms.tree.Forest;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;

/** One tree of equal-sized cuts on several fields at once. */
public final class HyperCutsBuilder implements TableBuilder {
    private static final String NAME = "hypercuts";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone(NAME, options);
        Forest forest = new Forest(NAME, family, boxes, options);
        new CutTree(forest, boxes, new GridChooser(forest.binth(), forest.useSpfac())).growAll();
        return forest.finish();
    }
}
