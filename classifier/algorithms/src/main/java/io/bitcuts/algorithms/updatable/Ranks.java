package io.bitcuts.algorithms.updatable;

import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;

/** Hands out ids. A rank is a priority above an id, so that the lowest rank wins and also names the match. */
public final class Ranks {
    /** Above the rank of every box. */
    public static final long NONE = Long.MAX_VALUE;

    private static final int ID_BITS = Integer.numberOfTrailingZeros(UpdatableTable.MAX_BOXES);
    private static final int NO_ID = -1;

    /** By id, a rank; or for a free id, -2 less the next free id. */
    private long[] ranks = new long[16];

    private int ids;
    private int firstFree = NO_ID;
    private int size;

    /** The id in a rank, or {@link Table#NO_MATCH} for {@link #NONE}. */
    public static int id(long rank) {
        return rank == NONE ? Table.NO_MATCH : (int) rank & (UpdatableTable.MAX_BOXES - 1);
    }

    public long add(long priority) {
        if (priority < 0 || priority > UpdatableTable.MAX_PRIORITY) {
            throw new IllegalArgumentException(
                    "a priority is from 0 to " + UpdatableTable.MAX_PRIORITY + ", not " + priority);
        }
        int id = firstFree;
        if (id == NO_ID) {
            id = newId();
        } else {
            firstFree = (int) (-2 - ranks[id]);
        }
        size++;
        ranks[id] = priority << ID_BITS | id;
        return ranks[id];
    }

    private int newId() {
        if (ids == UpdatableTable.MAX_BOXES) {
            throw new CannotBuildException("a table that updates in place holds at most " + ids + " entries");
        }
        if (ids == ranks.length) {
            ranks = Arrays.copyOf(ranks, 2 * ids);
        }
        return ids++;
    }

    /** Frees an id and gives the rank that it had. */
    public long remove(int id) {
        if (id < 0 || id >= ids || ranks[id] < 0) {
            throw new IllegalArgumentException("no box has the id " + id);
        }
        long rank = ranks[id];
        ranks[id] = -2L - firstFree;
        firstFree = id;
        size--;
        return rank;
    }

    public int size() {
        return size;
    }
}
