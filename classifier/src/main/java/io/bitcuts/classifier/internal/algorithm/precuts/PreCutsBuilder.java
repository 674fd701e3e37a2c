package io.bitcuts.classifier.internal.algorithm.precuts;

import io.bitcuts.classifier.internal.algorithm.common.Budget;
import io.bitcuts.classifier.internal.algorithm.common.Settings;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.TableBuilder;
import io.bitcuts.classifier.internal.table.UpdatableTable;
import java.util.List;

/** Files every box under its byte index and prefix lengths, then cuts each group on bits. */
public final class PreCutsBuilder implements TableBuilder {
    private static final int DEFAULT_BINTH = 8;

    @Override
    public UpdatableTable build(Family family, List<Box> boxes, BuildOptions options) {
        Settings.requireNone("precuts", options);
        Budget budget = new Budget("precuts", options);
        PreCutsTable table = new PreCutsTable(family, options.binth().orElse(DEFAULT_BINTH), budget);
        for (int position = 0; position < boxes.size(); position++) {
            budget.checkTime();
            table.load(boxes.get(position), UpdatableTable.priorityOf(position));
        }
        table.cutAll();
        return table;
    }
}
