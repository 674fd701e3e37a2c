package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.memory.RawMemory;

/**
 * A table with a cell for each pair of classes of two stages. Cells have 16 bits where their values fit, else 32.
 *
 * <pre>
 * | row 0: a cell for each column | row 1 | ...
 * </pre>
 */
final class CrossStage implements Stage {
    private final Stage rows;
    private final Stage columns;
    private final int columnCount;
    private final int cells;
    private final int cellShift;
    private final int offset;
    private final int[] firstCells;

    /** Takes over the slot of the lower stage. */
    CrossStage(TableBuffer buffer, Stage rows, Stage columns, int columnCount, Cells values, int[] firstCells) {
        this.rows = rows;
        this.columns = columns;
        this.columnCount = columnCount;
        this.cells = values.count();
        this.cellShift = values.isWide() ? 2 : 1;
        this.offset = values.appendTo(buffer);
        this.firstCells = firstCells;
    }

    @Override
    public void run(long table, long burst, int keys) {
        // A stage may use every slot above its own, so the one with the lower slot goes first.
        boolean rowsFirst = rows.slot() < columns.slot();
        (rowsFirst ? rows : columns).run(table, burst, keys);
        (rowsFirst ? columns : rows).run(table, burst, keys);
        cross(RawMemory.bounded(table + offset), RawMemory.bounded(burst), keys);
    }

    private void cross(long cellsAddress, long burst, int keys) {
        int rowSlot = rows.slot();
        int columnSlot = columns.slot();
        int ownSlot = slot();
        for (int index = 0; index < keys; index++) {
            int row = RawMemory.getInt(Slots.address(burst, rowSlot, index));
            int column = RawMemory.getInt(Slots.address(burst, columnSlot, index));
            long cell = cellsAddress + Integer.toUnsignedLong((row * columnCount + column) << cellShift);
            int value = cellShift == 1 ? Short.toUnsignedInt(RawMemory.getShort(cell)) : RawMemory.getInt(cell);
            RawMemory.putInt(Slots.address(burst, ownSlot, index), value);
        }
    }

    int cells() {
        return cells;
    }

    @Override
    public int slot() {
        return Math.min(rows.slot(), columns.slot());
    }

    @Override
    public int accesses() {
        return rows.accesses() + columns.accesses() + 1;
    }

    @Override
    public Region witness(FlatMemory memory, Region region, int classNumber) {
        int cell = firstCells[classNumber];
        return columns.witness(memory, rows.witness(memory, region, cell / columnCount), cell % columnCount);
    }
}
