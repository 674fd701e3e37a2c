package io.bitcuts.classifier.internal.table;

import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import java.util.List;

/** One classification algorithm. */
@FunctionalInterface
public interface TableBuilder {
    /**
     * Builds a table of boxes in match order.
     *
     * @throws CannotBuildException if the boxes cannot be expressed, or not within the options' limits
     */
    Table build(Family family, List<Box> boxes, BuildOptions options);
}
