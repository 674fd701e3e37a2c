package io.bitcuts.classifier.internal.algorithm.hsm;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.classifier.internal.algorithm.common.Budget;
import io.bitcuts.classifier.internal.algorithm.common.Image;
import io.bitcuts.classifier.internal.table.BuildOptions;
import org.junit.jupiter.api.Test;

class CellsTest {
    @Test
    void keepTheirValuesWhenOneOutgrows16Bits() {
        Budget budget = new Budget("hsm", BuildOptions.DEFAULTS);
        int[] values = {0xFFFF, 7, 0x8000, 0x1_0000, 3};
        Cells cells = new Cells(budget, 0, values.length);
        for (int cell = 0; cell < values.length; cell++) {
            cells.set(cell, values[cell]);
            assertThat(cells.isWide()).isEqualTo(cell >= 3);
        }
        Image image = new Image(budget);
        int offset = cells.appendTo(image);
        for (int cell = 0; cell < values.length; cell++) {
            assertThat(image.getInt(offset + 4 * cell)).isEqualTo(values[cell]);
        }
    }
}
