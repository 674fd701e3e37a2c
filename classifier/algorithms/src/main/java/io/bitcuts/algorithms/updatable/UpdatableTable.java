package io.bitcuts.algorithms.updatable;

import io.bitcuts.rules.header.Box;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Table;

/**
 * A table that takes and gives up boxes in place.
 *
 * <p>A match is the <em>id</em> of a box, and so is each entry of {@link Leaf#boxes}. A box that the table was built
 * with has its position as id and {@link #priorityOf} that position as priority, so a fresh table answers as any other
 * does. No update changes the id or the priority of another box. Of the boxes that hold a key, the one with the lowest
 * priority wins, and among equal priorities the one with the lowest id.
 *
 * <p>An update must have the table to itself: no other call may overlap it, and the caller orders it with lookups on
 * other threads, as a read-write lock does. Between updates any number of threads may look up at once.
 */
public interface UpdatableTable extends Table {
    /** Ids are below this, and below the most boxes that the table has held at once, so they can index an array. */
    int MAX_BOXES = 1 << 22;

    long MAX_PRIORITY = (1L << 41) - 2;

    /** The distance between the priorities of a fresh table, which leaves room for boxes in between. */
    long PRIORITY_STEP = 1 << 18;

    /** The priority of the box that a table was built with at a position. */
    static long priorityOf(int position) {
        return (position + 1L) * PRIORITY_STEP;
    }

    /**
     * Adds a box of this table's family.
     *
     * @param priority from 0, which wins, to {@link #MAX_PRIORITY}
     * @return its id, which may be that of a box deleted earlier
     * @throws CannotBuildException if the box would pass the memory limit or {@link #MAX_BOXES}; every lookup then
     *     answers as before
     */
    int insert(Box box, long priority);

    /**
     * Removes a box.
     *
     * @throws IllegalArgumentException if no box in the table has this id
     */
    void delete(int id);
}
