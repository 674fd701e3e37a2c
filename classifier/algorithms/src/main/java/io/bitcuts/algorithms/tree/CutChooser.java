package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;

/** The heuristic that tells one cutting algorithm from another. */
@FunctionalInterface
public interface CutChooser {
    /** The widest cut of any node. */
    int MAX_BITS = 20;

    /** The cut for a node of more than BINTH rules. A cut on no bits makes the node a leaf. */
    BitCut choose(NodeRules rules);
}
