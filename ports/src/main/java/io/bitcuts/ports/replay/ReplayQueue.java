package io.bitcuts.ports.replay;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.CaptureSource;
import io.bitcuts.ports.port.PortQueue;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** One worker's cursor in the loop. What it transmits is counted and discarded. */
final class ReplayQueue implements PortQueue, CaptureSource {
    private static final int CURSOR = 0;
    /** Frames that should pass, were received, and have not been transmitted. */
    private static final int MISSING = 1;
    /** Frames that should be denied and were transmitted. */
    private static final int LEAKED = 2;

    private static final int STATE_BYTES = 128;

    private final FrameLoop loop;
    private final boolean checked;
    /** Off the heap, where the collector cannot move it onto a cache line of another worker's. */
    private final MemorySegment state = Arena.ofAuto().allocate(STATE_BYTES, STATE_BYTES);

    ReplayQueue(FrameLoop loop, int firstFrame, boolean checked) {
        this.loop = loop;
        this.checked = checked;
        set(CURSOR, firstFrame);
    }

    @Override
    public int receive(FrameBurst burst) {
        int cursor = (int) get(CURSOR);
        set(MISSING, get(MISSING) + loop.fill(burst, cursor));
        set(CURSOR, (cursor + FrameBurst.CAPACITY) % loop.size());
        return FrameBurst.CAPACITY;
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        int count = burst.size() - from;
        if (checked) {
            int leaked = FrameLoop.countDenied(Descriptors.at(burst.descriptorsAddress(), from), count);
            set(LEAKED, get(LEAKED) + leaked);
            set(MISSING, get(MISSING) - (count - leaked));
        }
        return count;
    }

    long wrongVerdicts() {
        return checked ? get(LEAKED) + Math.abs(get(MISSING)) : 0;
    }

    private long get(int field) {
        return state.getAtIndex(ValueLayout.JAVA_LONG, field);
    }

    private void set(int field, long value) {
        state.setAtIndex(ValueLayout.JAVA_LONG, field, value);
    }
}
