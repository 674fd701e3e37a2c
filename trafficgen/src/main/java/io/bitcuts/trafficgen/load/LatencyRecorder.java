package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import org.HdrHistogram.WriterReaderPhaser;

/**
 * Takes latencies from one thread, a burst at a time, and hands them to another. HdrHistogram's own recorders pay two
 * atomic operations for each value; this pays them for each burst.
 */
final class LatencyRecorder {
    private final WriterReaderPhaser phaser = new WriterReaderPhaser();
    private final long[] stagedNs = new long[FrameBurst.CAPACITY];
    private volatile Latencies active = new Latencies();
    private Latencies spare = new Latencies();

    void stage(int index, long latencyNs) {
        stagedNs[index] = latencyNs;
    }

    /** Records the first {@code count} staged values. Those of one unpaced burst are equal, and go in at once. */
    void record(int count) {
        long ticket = phaser.writerCriticalSectionEnter();
        try {
            Latencies target = active;
            int runStart = 0;
            for (int index = 1; index <= count; index++) {
                if (index == count || stagedNs[index] != stagedNs[runStart]) {
                    target.record(stagedNs[runStart], index - runStart);
                    runStart = index;
                }
            }
        } finally {
            phaser.writerCriticalSectionExit(ticket);
        }
    }

    /** Moves what was recorded since the last call into {@code total}. */
    void moveTo(Latencies total) {
        phaser.readerLock();
        try {
            Latencies filled = active;
            active = spare;
            phaser.flipPhase();
            total.add(filled);
            filled.reset();
            spare = filled;
        } finally {
            phaser.readerUnlock();
        }
    }
}
