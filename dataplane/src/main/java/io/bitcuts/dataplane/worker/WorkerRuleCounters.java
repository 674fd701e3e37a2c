package io.bitcuts.dataplane.worker;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.model.Action;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Objects;

/**
 * Packets and bytes for each rule slot, off the heap. One thread writes, and any may read. Agrona's counters
 * would take 256 bytes a rule and two additions a frame, where this takes 24 and one.
 *
 * <p>A frame costs one addition, to its slot's packed counter, which holds both counts and rolls over. Full-width totals lag
 * behind it: each burst brings a few of them up to date, in turn, so none falls a whole roll behind. The true counts
 * are the totals plus the packed counter's lead over them. Row 0 takes the frames without a key, and row n + 1 slot n.
 *
 * <pre>
 * packed    | packets:24 bits | bytes:40 bits |
 * totals    | packets:64 bits | bytes:64 bits |
 * </pre>
 */
public final class WorkerRuleCounters {
    private static final int BYTE_BITS = 40;
    private static final long ONE_PACKET = 1L << BYTE_BITS;
    /** Two million frames, which fit a packed counter even at 256 KiB each. */
    private static final int BURSTS_PER_ROUND = 1 << 15;

    private static final int ALIGNMENT_BYTES = 128;

    private final int rows;
    private final int rowsPerBurst;
    private final MemorySegment packedCounters;
    private final MemorySegment totals;
    private int nextRow;

    public WorkerRuleCounters(int slots) {
        rows = slots + 1;
        rowsPerBurst = Math.ceilDiv(rows, BURSTS_PER_ROUND);
        packedCounters = Arena.ofAuto().allocate((long) rows * Long.BYTES + ALIGNMENT_BYTES, ALIGNMENT_BYTES);
        totals = Arena.ofAuto().allocate(2L * rows * Long.BYTES + ALIGNMENT_BYTES, ALIGNMENT_BYTES);
    }

    int slots() {
        return rows - 1;
    }

    /** Returns the sum of the frames' lengths, which costs nothing here and spares the caller a pass over them. */
    int count(FrameBurst frames, int[] verdicts) {
        long first = packedCounters.address();
        long descriptors = frames.descriptorsAddress();
        int count = frames.size();
        int bytes = 0;
        for (int index = 0; index < count; index++) {
            int row = Objects.checkIndex((verdicts[index] >> Action.CODE_BITS) + 1, rows);
            int length = Descriptors.length(descriptors, index);
            long packed = first + (long) row * Long.BYTES;
            RawMemory.putLong(packed, RawMemory.getLong(packed) + (ONE_PACKET | length));
            bytes += length;
        }
        for (int left = rowsPerBurst; left > 0; left--) {
            catchUp(first + (long) nextRow * Long.BYTES, totals.address() + 2L * nextRow * Long.BYTES);
            nextRow = (nextRow + 1) % rows;
        }
        return bytes;
    }

    private static void catchUp(long packed, long total) {
        long packets = RawMemory.getLong(total);
        long bytes = RawMemory.getLong(total + Long.BYTES);
        long lead = lead(RawMemory.getLong(packed), packets, bytes);
        VarHandle.releaseFence();
        RawMemory.putLong(total, packets + (lead >>> BYTE_BITS));
        RawMemory.putLong(total + Long.BYTES, bytes + (lead & ONE_PACKET - 1));
    }

    /** Holds even for two totals of different ages, so a reader needs no lock. */
    private static long lead(long packed, long packets, long bytes) {
        return packed - packets * ONE_PACKET - bytes;
    }

    /** The bytes are those of the buffers, without FCS. */
    RuleCount read(int slot) {
        long row = slot + 1L;
        while (true) {
            long packets = totals.getAtIndex(JAVA_LONG, 2 * row);
            VarHandle.acquireFence();
            long bytes = totals.getAtIndex(JAVA_LONG, 2 * row + 1);
            VarHandle.acquireFence();
            long lead = lead(packedCounters.getAtIndex(JAVA_LONG, row), packets, bytes);
            VarHandle.acquireFence();
            // A reader that was held up for long could have missed a roll, but then the totals have moved.
            if (totals.getAtIndex(JAVA_LONG, 2 * row) - packets < BURSTS_PER_ROUND) {
                return new RuleCount(packets + (lead >>> BYTE_BITS), bytes + (lead & ONE_PACKET - 1));
            }
        }
    }
}
