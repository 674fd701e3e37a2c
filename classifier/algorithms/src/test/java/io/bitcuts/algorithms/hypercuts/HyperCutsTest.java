package io.bitcuts.algorithms.hypercuts;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.tables.table.TableBuilder;

class HyperCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HyperCutsBuilder();
    }
}
