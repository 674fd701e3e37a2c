package io.bitcuts.algorithms.efficuts;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.tables.table.TableBuilder;

class EffiCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new EffiCutsBuilder();
    }
}
