package io.bitcuts.tables.linear;

import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.tables.table.TableContract;

class LinearTableTest extends TableContract {
    @Override
    protected TableBuilder builder() {
        return LinearTable::new;
    }
}
