package io.bitcuts.classifier.internal.algorithm.efficuts;

import io.bitcuts.classifier.internal.algorithm.tree.PublishedContract;
import io.bitcuts.classifier.internal.table.TableBuilder;

class EffiCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new EffiCutsBuilder();
    }
}
