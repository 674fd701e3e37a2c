package io.bitcuts.dataplane.worker;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.agrona.concurrent.status.AtomicCounter;

/** Times one worker's duty cycles, from one reading of the clock in each. The worker writes, and others read. */
final class CycleMeter {
    static final long NEVER = Long.MIN_VALUE;

    private static final long LONGEST_STALL_NS = TimeUnit.HOURS.toNanos(1);
    private static final long RESOLUTION_NS = 1;
    private static final int SIGNIFICANT_DIGITS = 2;

    private final SingleWriterRecorder stalls =
            new SingleWriterRecorder(RESOLUTION_NS, LONGEST_STALL_NS, SIGNIFICANT_DIGITS);
    private final AtomicCounter busyNs = Counters.create();
    private final AtomicCounter runningNs = Counters.create();
    private final AtomicCounter firstFrameNs = Counters.create();
    private final AtomicCounter lastFrameNs = Counters.create();
    private final boolean sleepsWhenIdle;

    CycleMeter(boolean sleepsWhenIdle) {
        this.sleepsWhenIdle = sleepsWhenIdle;
        firstFrameNs.set(NEVER);
        lastFrameNs.set(NEVER);
    }

    static Histogram emptyHistogram() {
        return new Histogram(RESOLUTION_NS, LONGEST_STALL_NS, SIGNIFICANT_DIGITS);
    }

    void record(long startNs, long endNs, boolean busy) {
        long elapsedNs = endNs - startNs;
        runningNs.getAndAddRelease(elapsedNs);
        if (busy) {
            busyNs.getAndAddRelease(elapsedNs);
            lastFrameNs.setRelease(endNs);
            if (firstFrameNs.getPlain() == NEVER) {
                firstFrameNs.setRelease(startNs);
            }
        }
        // A sleep that the user asked for is no stall.
        if (elapsedNs >= Snapshot.STALL_THRESHOLD_NS && (busy || !sleepsWhenIdle)) {
            stalls.recordValue(Math.min(elapsedNs, LONGEST_STALL_NS));
        }
    }

    /** Moves the stalls since the last call into a histogram. */
    void drainStallsInto(Histogram total) {
        total.add(stalls.getIntervalHistogram());
    }

    long busyNs() {
        return busyNs.get();
    }

    long runningNs() {
        return runningNs.get();
    }

    long firstFrameNs() {
        return firstFrameNs.get();
    }

    long lastFrameNs() {
        return lastFrameNs.get();
    }
}
