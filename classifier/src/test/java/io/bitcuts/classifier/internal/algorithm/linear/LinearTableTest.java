package io.bitcuts.classifier.internal.algorithm.linear;

import io.bitcuts.classifier.internal.table.TableBuilder;
import io.bitcuts.classifier.internal.table.TableContract;

class LinearTableTest extends TableContract {
    @Override
    protected TableBuilder builder() {
        return LinearTable::new;
    }
}
