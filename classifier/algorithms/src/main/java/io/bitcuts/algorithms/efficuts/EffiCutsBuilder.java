package io.bitcuts.algorithms.efficuts;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.hypercuts.GridChooser;
import io.bitcuts.algorithms.tree.CutTree;
import io.bitcuts.algorithms.tree.Forest;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;

/** HyperCuts with equi-dense cuts: in one tree, as the BitCuts paper ran it, or in a tree for each group of rules. */
public final class EffiCutsBuilder implements TableBuilder {
    private static final String NAME = "efficuts";
    private static final String GROUPING = "grouping";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        boolean grouping = new AlgorithmSettings(NAME, options, GROUPING).isOn(GROUPING, false);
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
