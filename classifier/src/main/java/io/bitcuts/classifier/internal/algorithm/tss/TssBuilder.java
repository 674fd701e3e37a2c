package io.bitcuts.classifier.internal.algorithm.tss;

import io.bitcuts.classifier.internal.algorithm.common.Budget;
import io.bitcuts.classifier.internal.algorithm.common.Settings;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.TableBuilder;
import io.bitcuts.classifier.internal.table.UpdatableTable;
import java.util.List;

/** A build is one insertion for each box. */
public final class TssBuilder implements TableBuilder {
    @Override
    public UpdatableTable build(Family family, List<Box> boxes, BuildOptions options) {
        Settings.requireNone("tss", options);
        Budget budget = new Budget("tss", options);
        TssTable table = new TssTable(family, budget);
        budget.checkBytes(table.bytes());
        for (int position = 0; position < boxes.size(); position++) {
            budget.checkTime();
            table.insert(boxes.get(position), UpdatableTable.priorityOf(position));
        }
        return table;
    }
}
