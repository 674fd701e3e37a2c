package io.bitcuts.tables.table;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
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
