package io.bitcuts.classifier.internal.algorithm.efficuts;

import io.bitcuts.classifier.internal.algorithm.common.Settings;
import io.bitcuts.classifier.internal.algorithm.hypercuts.GridChooser;
import io.bitcuts.classifier.internal.algorithm.tree.CutTree;
import io.bitcuts.classifier.internal.algorithm.tree.Forest;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.Table;
import io.bitcuts.classifier.internal.table.TableBuilder;
import java.util.List;

/** HyperCuts with equi-dense cuts: in one tree, as the BitCuts paper ran it, or in a tree for each group of rules. */
public final class EffiCutsBuilder implements TableBuilder {
    private static final String NAME = "efficuts";
    private static final String GROUPING = "grouping";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        boolean grouping = new Settings(NAME, options, GROUPING).isOn(GROUPING, false);
        Forest forest = new Forest(NAME, family, boxes, options);
        CutTree trees = new CutTree(forest, boxes, new GridChooser(forest.binth(), forest.useSpfac())).fusing();
        forest.noteSwitch(GROUPING, grouping);
        if (grouping && !boxes.isEmpty()) {
            SeparableGroups.of(boxes).forEach(trees::grow);
        } else {
            trees.growAll();
        }
        return forest.finish();
    }
}
