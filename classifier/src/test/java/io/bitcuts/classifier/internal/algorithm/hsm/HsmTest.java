package io.bitcuts.classifier.internal.algorithm.hsm;

import io.bitcuts.classifier.internal.algorithm.tree.PublishedContract;
import io.bitcuts.classifier.internal.table.TableBuilder;

class HsmTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new HsmBuilder();
    }
}
