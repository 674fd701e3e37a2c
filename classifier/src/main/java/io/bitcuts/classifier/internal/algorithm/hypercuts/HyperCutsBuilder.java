package io.bitcuts.classifier.internal.algorithm.hypercuts;

import io.bitcuts.classifier.internal.algorithm.common.Settings;
import io.bitcuts.classifier.internal.algorithm.tree.CutTree;
import io.bitcuts.classifier.internal.algorithm.tree.Forest;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.Table;
import io.bitcuts.classifier.internal.table.TableBuilder;
import java.util.List;

/** One tree of equal-sized cuts on several fields at once. */
public final class HyperCutsBuilder implements TableBuilder {
    private static final String NAME = "hypercuts";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        Settings.requireNone(NAME, options);
        Forest forest = new Forest(NAME, family, boxes, options);
        new CutTree(forest, boxes, new GridChooser(forest.binth(), forest.useSpfac())).growAll();
        return forest.finish();
    }
}
