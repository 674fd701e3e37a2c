package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.updatable.UpdatableBuilder;
import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import java.util.List;

/** Files every box under its byte index and prefix lengths, then cuts each group on bits. */
public final class PreCutsBuilder implements UpdatableBuilder {
    private static final int DEFAULT_BINTH = 8;

    @Override
    public UpdatableTable build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone("precuts", options);
        BuildLimits limits = new BuildLimits("precuts", options);
        PreCutsTable table = new PreCutsTable(family, options.binth().orElse(DEFAULT_BINTH), limits);
        for (int position = 0; position < boxes.size(); position++) {
            limits.checkTime();
            table.load(boxes.get(position), UpdatableTable.priorityOf(position));
        }
        table.cutAll();
        return table;
    }
}
