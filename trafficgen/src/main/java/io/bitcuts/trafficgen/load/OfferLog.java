package io.bitcuts.trafficgen.load;

import java.util.concurrent.atomic.AtomicLong;

/**
 * When a port took each of one sender's recent frames. It has an entry for each offer, which costs less than a time for
 * each frame. An entry is written before its offer, since the frames may be back before that returns.
 */
final class OfferLog {
    static final long FORGOTTEN = -1;

    private static final int ENTRIES = 1 << 17;

    /** The rest is room for what the sender writes while a reader looks. */
    private static final int READABLE = ENTRIES - ENTRIES / 8;

    private final long[] firstFrames = new long[ENTRIES];
    private final long[] timesNs = new long[ENTRIES];
    private final AtomicLong count = new AtomicLong();

    /** The frames from this one on are about to be offered. If none was taken at the last offer, this replaces that. */
    void offer(long firstFrame, long nowNs) {
        long next = count.getPlain();
        long entry = next > 0 && firstFrames[at(next - 1)] == firstFrame ? next - 1 : next;
        firstFrames[at(entry)] = firstFrame;
        timesNs[at(entry)] = nowNs;
        count.setRelease(entry + 1);
    }

    private static int at(long entry) {
        return (int) entry & (ENTRIES - 1);
    }

    /** One thread's place in the log. Frames mostly come in order, so it seldom has to search. */
    final class Reader {
        private long entries;
        private long entry;

        /** Called after a burst is received and before its frames are looked up. */
        void catchUp() {
            entries = count.getAcquire();
        }

        /** The end of the offer that {@link #takenNs} last found. */
        long endFrame() {
            return end(entry);
        }

        long takenNs(long frame) {
            long low = Math.max(0, entries - READABLE);
            if (entries == 0 || frame < firstFrames[at(low)]) {
                return FORGOTTEN;
            }
            long high = entries - 1;
            if (entry >= low && frame >= firstFrames[at(entry)]) {
                low = entry;
                high = frame < end(entry + 1) ? Math.min(high, entry + 1) : high;
            }
            while (low < high) {
                long middle = (low + high + 1) >>> 1;
                if (frame >= firstFrames[at(middle)]) {
                    low = middle;
                } else {
                    high = middle - 1;
                }
            }
            entry = low;
            return timesNs[at(entry)];
        }

        private long end(long ofEntry) {
            return ofEntry + 1 < entries ? firstFrames[at(ofEntry + 1)] : Long.MAX_VALUE;
        }
    }
}
