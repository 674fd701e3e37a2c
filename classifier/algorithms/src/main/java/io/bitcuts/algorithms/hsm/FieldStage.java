package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.util.Objects;

/**
 * A binary search for the segment that holds one field, made by a whole burst in step and without branches.
 *
 * <pre>
 * | least value:32 of each segment, ascending | class:32 of each segment |
 * </pre>
 */
final class FieldStage implements Stage {
    private final Family family;
    private final int field;
    private final int slot;
    private final int segments;
    private final int startsOffset;
    private final int classesOffset;
    private final int[] firstSegments;

    FieldStage(
            TableBuffer buffer, Family family, int field, int slot, int[] starts, int[] classes, int[] firstSegments) {
        this.family = family;
        this.field = field;
        this.slot = slot;
        this.segments = starts.length;
        this.startsOffset = buffer.append(starts, Integer.BYTES);
        this.classesOffset = buffer.append(classes, Integer.BYTES);
        this.firstSegments = firstSegments;
    }

    @Override
    public void run(long table, long burst, int keys) {
        for (int index = 0; index < keys; index++) {
            RawMemory.putInt(Slots.address(burst, slot, index), 0);
        }
        for (int left = segments; left > 1; left -= left / 2) {
            halve(table + startsOffset, burst, keys, left / 2);
        }
        for (int index = 0; index < keys; index++) {
            long place = Slots.address(burst, slot, index);
            long segment = Integer.toUnsignedLong(RawMemory.getInt(place));
            RawMemory.putInt(place, RawMemory.getInt(table + classesOffset + segment * Integer.BYTES));
        }
    }

    private void halve(long startsAddress, long burstAddress, int keys, int half) {
        long starts = RawMemory.bounded(startsAddress);
        long burst = RawMemory.bounded(burstAddress);
        int word = family.fieldWord(field);
        int shift = family.fieldShift(field);
        long max = family.fieldMax(field);
        int ownSlot = slot;
        for (int index = 0; index < keys; index++) {
            long place = Slots.address(burst, ownSlot, index);
            long value = RawMemory.getLong(KeyBurst.wordAddress(burst, index, word)) >>> shift & max;
            int middle = RawMemory.getInt(place) + half;
            long start =
                    Integer.toUnsignedLong(RawMemory.getInt(starts + Integer.toUnsignedLong(middle) * Integer.BYTES));
            RawMemory.putInt(place, middle - (half & (int) ((value - start) >> 63)));
        }
    }

    @Override
    public int slot() {
        return slot;
    }

    @Override
    public int accesses() {
        return Integer.SIZE - Integer.numberOfLeadingZeros(segments - 1) + 1;
    }

    @Override
    public Region witness(FlatMemory memory, Region region, int classNumber) {
        int segment = firstSegments[classNumber];
        long high = segment + 1 == segments ? family.fieldMax(field) : start(memory, segment + 1) - 1;
        return Objects.requireNonNull(region.withinRange(field, start(memory, segment), high));
    }

    private long start(FlatMemory memory, int segment) {
        return Integer.toUnsignedLong(memory.getInt(startsOffset + segment * Integer.BYTES));
    }
}
