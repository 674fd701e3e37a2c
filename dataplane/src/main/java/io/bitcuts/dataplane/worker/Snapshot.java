package io.bitcuts.dataplane.worker;

import io.bitcuts.rules.model.Directions;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * The counters since the start. Rates and shares come from the difference of two snapshots.
 *
 * @param takenNs the value of {@link System#nanoTime}
 * @param directions the sums over the workers
 * @param activeSeconds from the first frame to the last
 * @param stallsNs every duty cycle of any worker that took {@link #STALL_THRESHOLD_NS} or longer; the caller's own copy
 */
public record Snapshot(
        long takenNs, Directions<Counts> directions, double activeSeconds, List<OfWorker> workers, Histogram stallsNs) {
    public static final long STALL_THRESHOLD_NS = 50_000;

    /**
     * One worker's part.
     *
     * @param busyNs the time spent in duty cycles that moved frames
     * @param runningNs the time spent in all duty cycles and between them
     * @param allocatedBytes the heap that its thread has allocated since it began to poll
     */
    public record OfWorker(int cpu, Directions<Counts> directions, long busyNs, long runningNs, long allocatedBytes) {
        public Counts counts() {
            return directions.forward().plus(directions.reverse());
        }

        /** The busy share of the time since the start, from 0 to 1. */
        public double busyShare() {
            return share(busyNs, runningNs);
        }

        public double busyShareSince(OfWorker earlier) {
            return share(busyNs - earlier.busyNs, runningNs - earlier.runningNs);
        }

        private static double share(long part, long whole) {
            return whole <= 0 ? 0 : Math.min(1, (double) part / whole);
        }
    }

    public Counts total() {
        return directions.forward().plus(directions.reverse());
    }

    public long allocatedBytes() {
        return workers.stream().mapToLong(OfWorker::allocatedBytes).sum();
    }
}
