package io.bitcuts.algorithms.hsm;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.tables.table.BuildOptions;
import org.junit.jupiter.api.Test;

class CellsTest {
    @Test
    void keepTheirValuesWhenOneOutgrows16Bits() {
        BuildLimits limits = new BuildLimits("hsm", BuildOptions.DEFAULTS);
        int[] values = {0xFFFF, 7, 0x8000, 0x1_0000, 3};
        Cells cells = new Cells(limits, 0, values.length);
        for (int cell = 0; cell < values.length; cell++) {
            cells.set(cell, values[cell]);
            assertThat(cells.isWide()).isEqualTo(cell >= 3);
        }
        TableBuffer buffer = new TableBuffer(limits);
        int offset = cells.appendTo(buffer);
        for (int cell = 0; cell < values.length; cell++) {
            assertThat(buffer.getInt(offset + 4 * cell)).isEqualTo(values[cell]);
        }
    }
}
