package io.bitcuts.trafficgen.traffic;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.trafficgen.traffic.PlannedConnection.Step;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;

/** The frames of some steps of many connections, built ahead and off the heap. Those of one connection lie together. */
public final class Segments implements AutoCloseable {
    static final int SYN = 0x02;

    /** Enough for IPv6 under a VLAN tag. */
    static final int STRIDE_BYTES = 80;

    private final Arena arena = Arena.ofConfined();
    private final int steps;
    private final long base;
    private final byte[] lengths;
    private final BitSet reverse = new BitSet();

    public Segments(List<PlannedConnection> connections, List<Step> steps, FrameLayout layout) {
        this.steps = steps.size();
        this.lengths = new byte[connections.size() * steps.size()];
        this.base = HugePages.allocate(arena, (long) Math.max(1, lengths.length) * STRIDE_BYTES)
                .address();
        Directions<FrameWriter> writers = Directions.each(way -> new FrameWriter(layout.facing(way), Stamp.BLANK));
        int frame = 0;
        for (PlannedConnection connection : connections) {
            for (Step step : steps) {
                FrameWriter writer = writers.get(connection.direction(step));
                Key key = connection.key(step);
                MemorySegment.copy(writer.writeSegment(key), 0, RawMemory.ALL, JAVA_BYTE, address(frame), STRIDE_BYTES);
                lengths[frame] = (byte) writer.segmentLength(key);
                reverse.set(frame++, connection.direction(step) == Direction.REVERSE);
            }
        }
    }

    public int steps() {
        return steps;
    }

    public int connections() {
        return lengths.length / steps;
    }

    public long address(int frame) {
        return RawMemory.bounded(base) + (long) frame * STRIDE_BYTES;
    }

    public int length(int frame) {
        return lengths[frame];
    }

    public boolean reverse(int frame) {
        return reverse.get(frame);
    }

    @Override
    public void close() {
        arena.close();
    }
}
