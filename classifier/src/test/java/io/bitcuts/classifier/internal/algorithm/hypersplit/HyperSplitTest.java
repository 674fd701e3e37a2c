package io.bitcuts.classifier.internal.algorithm.hypersplit;

import io.bitcuts.classifier.internal.algorithm.tree.PublishedContract;
import io.bitcuts.classifier.internal.table.TableBuilder;

class HyperSplitTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HyperSplitBuilder();
    }
}
