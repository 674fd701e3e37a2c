package io.bitcuts.algorithms.hicuts;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.tables.table.TableBuilder;

class HiCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HiCutsBuilder();
    }
}
