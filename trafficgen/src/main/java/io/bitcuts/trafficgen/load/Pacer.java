package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import java.util.function.LongBinaryOperator;

/**
 * Keeps a sender that was held up from flooding the device. It is a token bucket: one bounded burst, and then a rate just
 * above the load's. It also remembers the frames with which each stall was made up for, since their loss may be ours.
 */
final class Pacer {
    /** A quarter of a usual receive ring, and 17 µs of a 10 GbE line, which covers an interrupt. */
    static final int BURST_FRAMES = 256;

    /** No duty cycle takes so long, even on a port that copies each frame in a system call. */
    private static final long STALL_NS = 500_000;

    private static final int MOST_STALLS = 4096;

    private final double framesPerNs;
    private final double tokensPerNs;
    private final long[] firstFrames = new long[MOST_STALLS];
    private final long[] endFrames = new long[MOST_STALLS];

    /** For each stall, the frames that were then sent over and above the load's rate. */
    private final long[] surplus = new long[MOST_STALLS];

    private double tokens = BURST_FRAMES;
    private long lastNs;
    private int stalls;
    private long behind;
    private long leastBehind;

    Pacer(Schedule schedule, int senders) {
        this.framesPerNs = 1 / (schedule.nsPerFrame() * senders);
        this.tokensPerNs = Math.min(BURST_FRAMES, framesPerNs * schedule.catchUp());
    }

    /** How many of the frames that are due, from number {@code next} on, may be offered now. */
    int admit(long nowNs, long cycleNs, long next, long due) {
        tokens = Math.min(BURST_FRAMES, tokens + (double) (nowNs - lastNs) * tokensPerNs);
        lastNs = nowNs;
        double missed = (double) cycleNs * framesPerNs;
        if (due > 1 && (cycleNs > STALL_NS || (behind == 0 && missed > BURST_FRAMES))) {
            // Once the list is full, its last entry grows.
            if (stalls < MOST_STALLS) {
                firstFrames[stalls++] = next;
            }
            leastBehind = due;
        }
        int frames = (int) Math.min(Math.min(due, FrameBurst.CAPACITY), (long) tokens);
        tokens -= frames;
        behind = due - frames;
        if (behind < leastBehind) {
            surplus[stalls - 1] += leastBehind - behind;
            endFrames[stalls - 1] = next + frames;
            leastBehind = behind;
        }
        return frames;
    }

    /**
     * The most frames that a device could have lost to our stalls, had it been able to hold the rate.
     *
     * @param lostBetween counts the lost frames from one number up to another
     */
    long lossFromStalls(LongBinaryOperator lostBetween) {
        long lost = 0;
        for (int stall = 0; stall < stalls; stall++) {
            // The device's queue is still full when the next frames come.
            long end = endFrames[stall] + FrameBurst.CAPACITY;
            end = stall + 1 < stalls ? Math.min(end, firstFrames[stall + 1]) : end;
            lost += Math.min(surplus[stall], lostBetween.applyAsLong(firstFrames[stall], end));
        }
        return lost;
    }
}
