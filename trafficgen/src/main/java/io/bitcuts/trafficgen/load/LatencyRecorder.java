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
    private final int[] stagedFrames = new int[FrameBurst.CAPACITY];
    private int staged;
    private volatile Latencies active = new Latencies();
    private Latencies spare = new Latencies();

    /** At most a burst's worth may be staged before it is published. */
    void stage(long latencyNs, int frames) {
        stagedNs[staged] = latencyNs;
        stagedFrames[staged++] = frames;
    }

    void publish() {
        long ticket = phaser.writerCriticalSectionEnter();
        try {
            Latencies target = active;
            for (int index = 0; index < staged; index++) {
                target.record(stagedNs[index], stagedFrames[index]);
            }
            staged = 0;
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
