package io.bitcuts.tables.bitcuts;

import io.bitcuts.tables.memory.TableMemory;
import io.bitcuts.tables.table.Table;

/** Lets a test run one table on each kernel, where building it again for each would take most of its time. */
public final class TableCopies {
    private TableCopies() {}

    public static Table onKernel(Kernel kernel, Table table) {
        return new BitCutsTable(((BitCutsTable) table).reader(), kernel, TableMemory.collected(table.bytes()));
    }
}
