package io.bitcuts.classifier.internal.algorithm.hypercuts;

import io.bitcuts.classifier.internal.algorithm.tree.PublishedContract;
import io.bitcuts.classifier.internal.table.TableBuilder;

class HyperCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HyperCutsBuilder();
    }
}
