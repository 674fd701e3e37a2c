package io.bitcuts.dataplane.connections;

import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.random.RandomGenerator;

/**
 * How many open connections each group of a {@code connlimit} has. A group is known by a hash. Each connection has a
 * list of the groups that it counts in, so a count costs the same however high it is. The pool's lock guards it all.
 *
 * <pre>
 * a group, in an open hash table   | hash:64 | count:32 | unused:32 |
 * a member of a connection's list  | hash:64 | next:32  | unused:32 |
 * </pre>
 */
final class GroupCounts {
    /** On average. A connection may be in any number of groups while there is room. */
    private static final int GROUPS_PER_CONNECTION = 2;

    private static final int RECORD_BYTES = 16;
    private static final int NUMBER = 8;
    /** Members count from 1. */
    private static final int NO_MEMBER = 0;

    private final MemorySegment memory;
    private final long groups;
    private final long members;
    private final long lists;
    private final int groupCells;
    private final int maxMembers;
    private final long seed;
    private int firstFree = NO_MEMBER;
    private int used;
    private int inUse;

    GroupCounts(int connections, RandomGenerator secrets) {
        maxMembers = Math.max(connections * GROUPS_PER_CONNECTION, 1024);
        groupCells = maxMembers / 2 * 3;
        long recordBytes = (groupCells + maxMembers + 1L) * RECORD_BYTES;
        memory = HugePages.allocate(Arena.ofAuto(), recordBytes + (long) connections * Integer.BYTES);
        groups = memory.address();
        members = groups + (long) groupCells * RECORD_BYTES;
        lists = groups + recordBytes;
        seed = secrets.nextLong() | 1;
    }

    long bytes() {
        return memory.byteSize();
    }

    int count(long group) {
        return RawMemory.getInt(group(cellOf(group)) + NUMBER);
    }

    boolean hasRoomFor(int memberships) {
        return inUse + memberships <= maxMembers;
    }

    /** Counts a slot's connection in a group, unless it is there already. There must be room. */
    void join(int slot, long group) {
        long list = lists + (long) slot * Integer.BYTES;
        for (int at = RawMemory.getInt(list); at != NO_MEMBER; at = RawMemory.getInt(member(at) + NUMBER)) {
            if (RawMemory.getLong(member(at)) == group) {
                return;
            }
        }
        int fresh = firstFree == NO_MEMBER ? ++used : firstFree;
        firstFree = RawMemory.getInt(member(fresh) + NUMBER);
        RawMemory.putLong(member(fresh), group);
        RawMemory.putInt(member(fresh) + NUMBER, RawMemory.getInt(list));
        RawMemory.putInt(list, fresh);
        inUse++;
        long record = group(cellOf(group));
        RawMemory.putLong(record, group);
        RawMemory.putInt(record + NUMBER, RawMemory.getInt(record + NUMBER) + 1);
    }

    /** Takes a slot's connection out of all its groups. */
    void leave(int slot) {
        long list = lists + (long) slot * Integer.BYTES;
        for (int at; (at = RawMemory.getInt(list)) != NO_MEMBER; ) {
            RawMemory.putInt(list, RawMemory.getInt(member(at) + NUMBER));
            RawMemory.putInt(member(at) + NUMBER, firstFree);
            firstFree = at;
            inUse--;
            int cell = cellOf(RawMemory.getLong(member(at)));
            int left = RawMemory.getInt(group(cell) + NUMBER) - 1;
            RawMemory.putInt(group(cell) + NUMBER, left);
            if (left == 0) {
                closeGap(cell);
            }
        }
    }

    /** The group's cell, or the empty one where it would go. */
    private int cellOf(long group) {
        int cell = home(group);
        while (RawMemory.getInt(group(cell) + NUMBER) != 0 && RawMemory.getLong(group(cell)) != group) {
            cell = after(cell);
        }
        return cell;
    }

    /** Moves back the groups that a search would no longer reach. */
    private void closeGap(int emptied) {
        int gap = emptied;
        for (int cell = after(gap); RawMemory.getInt(group(cell) + NUMBER) != 0; cell = after(cell)) {
            long group = RawMemory.getLong(group(cell));
            if (Math.floorMod(cell - home(group), groupCells) >= Math.floorMod(cell - gap, groupCells)) {
                RawMemory.putLong(group(gap), group);
                RawMemory.putInt(group(gap) + NUMBER, RawMemory.getInt(group(cell) + NUMBER));
                RawMemory.putInt(group(cell) + NUMBER, 0);
                gap = cell;
            }
        }
    }

    private int home(long group) {
        return (int) Math.unsignedMultiplyHigh(group * seed, groupCells);
    }

    private int after(int cell) {
        return cell + 1 == groupCells ? 0 : cell + 1;
    }

    private long group(int cell) {
        return groups + (long) cell * RECORD_BYTES;
    }

    private long member(int number) {
        return members + (long) number * RECORD_BYTES;
    }
}
