package io.bitcuts.classifier.internal.algorithm.hicuts;

import io.bitcuts.classifier.internal.algorithm.tree.PublishedContract;
import io.bitcuts.classifier.internal.table.TableBuilder;

class HiCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HiCutsBuilder();
    }
}
