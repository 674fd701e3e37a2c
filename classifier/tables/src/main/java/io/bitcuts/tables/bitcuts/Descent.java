package io.bitcuts.tables.bitcuts;

/** Takes keys down a tree, one level a call, so that their cache misses overlap. */
interface Descent {
    /** Sets each key's reference to its child of the root. The JIT can keep a copy of its masks in registers. */
    void fromRoot(long root, long[] masks, long burst, long keys);

    /** Replaces each key's reference to a node with that node's child. */
    void fromNodes(long table, long burst, long keys);
}
