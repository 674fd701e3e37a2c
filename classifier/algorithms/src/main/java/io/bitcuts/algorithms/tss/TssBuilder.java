package io.bitcuts.algorithms.tss;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.updatable.UpdatableBuilder;
import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import java.util.List;

/** A build is one insertion for each box. */
public final class TssBuilder implements UpdatableBuilder {
    @Override
    public UpdatableTable build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone("tss", options);
        BuildLimits limits = new BuildLimits("tss", options);
        TssTable table = new TssTable(family, limits);
        limits.checkBytes(table.bytes());
        for (int position = 0; position < boxes.size(); position++) {
            limits.checkTime();
            table.insert(boxes.get(position), UpdatableTable.priorityOf(position));
        }
        return table;
    }
}
