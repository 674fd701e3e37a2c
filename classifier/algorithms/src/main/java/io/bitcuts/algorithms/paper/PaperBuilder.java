package io.bitcuts.algorithms.paper;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.tree.CutTree;
import io.bitcuts.algorithms.tree.Forest;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;

/**
 * Algorithm 1 of the paper: one tree of cuts on any bits. The paper is silent on pruning covered rules, which its
 * baselines do, so that is a setting.
 */
public final class PaperBuilder implements TableBuilder {
    private static final String NAME = "bitcuts-paper";
    private static final String PRUNING = "pruning";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        boolean pruning = new AlgorithmSettings(NAME, options, PRUNING).isOn(PRUNING, true);
        Forest forest = new Forest(NAME, family, boxes, options);
        BitSelection selection = new BitSelection(forest.binth(), forest.useSpfac(), forest.limits());
        forest.noteSwitch(PRUNING, pruning);
        new CutTree(forest, boxes, selection).pruning(pruning).growAll();
        return forest.finish();
    }
}
