package io.bitcuts.algorithms.hypersplit;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.tables.table.TableBuilder;

class HyperSplitTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HyperSplitBuilder();
    }
}
