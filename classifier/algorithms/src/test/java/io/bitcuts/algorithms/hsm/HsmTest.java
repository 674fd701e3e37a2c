package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.tables.table.TableBuilder;

class HsmTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HsmBuilder();
    }
}
