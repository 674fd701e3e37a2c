package io.bitcuts.classifier.internal.algorithm.hicuts;

import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.Table;
import io.bitcuts.classifier.internal.table.TableBuilder;
import java.util.List;

public final class HiCutsBuilder implements TableBuilder {
    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        throw new UnsupportedOperationException("not built yet");
    }
}
