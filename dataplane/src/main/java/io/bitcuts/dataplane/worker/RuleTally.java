package io.bitcuts.dataplane.worker;

import io.bitcuts.classifier.internal.memory.RawMemory;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.dataplane.port.FrameBurst;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Packets and bytes for each rule slot. One thread writes, and any may read.
 *
 * <pre>
 * | padding | packets, bytes of frames without a key | of slot 0 | of slot 1 | ... | padding |
 * </pre>
 */
final class RuleTally {
    /** Added to an action's code, the verdict of a frame without a key. It counts under no slot, without a branch. */
    static final int KEYLESS = -1 << Action.CODE_BITS;

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);
    /** Keeps two workers' cells off one cache line. */
    private static final int PADDING_CELLS = 16;

    private final long[] cells;
    private final int slots;

    RuleTally(int slots) {
        this.slots = slots;
        this.cells = new long[2 * slots + 2 * PADDING_CELLS];
    }

    int slots() {
        return slots;
    }

    void count(FrameBurst frames, int[] verdicts) {
        long[] counts = cells;
        long descriptors = frames.descriptorsAddress();
        int count = frames.size();
        for (int index = 0; index < count; index++) {
            long descriptor = descriptors + (long) (index & FrameBurst.CAPACITY - 1) * FrameBurst.DESCRIPTOR_BYTES;
            int cell = cell(verdicts[index] >> Action.CODE_BITS);
            counts[cell + 1] += RawMemory.getInt(descriptor + FrameBurst.LENGTH_OFFSET);
            counts[cell]++;
        }
    }

    void add(int slot, long packets, long bytes) {
        cells[cell(slot)] += packets;
        cells[cell(slot) + 1] += bytes;
    }

    long packets(int slot) {
        return (long) CELL.getOpaque(cells, cell(slot));
    }

    long bytes(int slot) {
        return (long) CELL.getOpaque(cells, cell(slot) + 1);
    }

    private static int cell(int slot) {
        return PADDING_CELLS + 2 * slot;
    }
}
