package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.rules.header.Region;

/** One step of a lookup, which gives each key of a burst the number of its class. */
sealed interface Stage permits FieldStage, CrossStage {
    /** Writes the class of each key to this stage's slot, a row of ints in the burst's scratch space. */
    void run(long table, long burst, int keys);

    int slot();

    /** What one key reads in this stage and those below it. */
    int accesses();

    /** The part of a region that is one cell of a class. */
    Region witness(FlatMemory memory, Region region, int classNumber);
}
