package io.bitcuts.trafficgen.load;

/**
 * When each frame of a load is due, in nanoseconds from its start. Frames are numbered over all senders. Every time is
 * worked out from the start, so rounding never adds up, and a sender that was held up is behind until it has caught up.
 */
final class Schedule {
    private static final double NS_PER_SECOND = 1e9;
    /** A paced load may run over by this share of its duration, so that a late hiccup leaves nothing unsent. */
    private static final double GRACE = 0.005;

    /** How much faster than its rate a load may catch up. A trial's share is within the resolution of a quick search. */
    private static final double TRIAL_CATCH_UP = 1.01;

    private static final double CATCH_UP = 1.1;

    private final Load load;
    private final double catchUp;
    private final double nsPerFrame;
    private final double rampFrames;

    /** A load without a rate ramps up to {@code linePps} and is unpaced from there. On a lossless link a burst can do no harm. */
    Schedule(Load load, double linePps, boolean lossless) {
        this.catchUp = load.constant() ? TRIAL_CATCH_UP : lossless ? Double.POSITIVE_INFINITY : CATCH_UP;
        this.load = load;
        this.nsPerFrame = NS_PER_SECOND / load.pps().orElse(linePps);
        this.rampFrames = (double) load.rampNs() / nsPerFrame / 2;
    }

    boolean paced() {
        return load.pps().isPresent();
    }

    double nsPerFrame() {
        return nsPerFrame;
    }

    /** The highest rate of a sender that is behind, as a multiple of its own. */
    double catchUp() {
        return paced() ? catchUp : Double.POSITIVE_INFINITY;
    }

    long rampNs() {
        return load.rampNs();
    }

    /** The frames below this number have a due time. The others are due as soon as they can be offered. */
    long pacedFrames() {
        return paced() ? Load.UNLIMITED : (long) Math.ceil(rampFrames);
    }

    long dueNs(long frame) {
        return (long)
                (frame < rampFrames
                        ? Math.sqrt(2 * nsPerFrame * (double) frame * (double) load.rampNs())
                        : (double) load.rampNs() + ((double) frame - rampFrames) * nsPerFrame);
    }

    /** How many frames are due by a time, if the load had no end. */
    long dueBy(long nowNs) {
        if (nowNs < load.rampNs()) {
            double share = (double) nowNs / (double) load.rampNs();
            return (long) (rampFrames * share * share) + 1;
        }
        return paced() ? (long) (rampFrames + (double) (nowNs - load.rampNs()) / nsPerFrame) + 1 : Load.UNLIMITED;
    }

    /** How many frames the whole load has. */
    long frames() {
        if (!paced() || !timed()) {
            return load.count();
        }
        return Math.min(load.count(), Math.max(1, Math.round(rampFrames + (double) load.durationNs() / nsPerFrame)));
    }

    boolean timed() {
        return load.durationNs() != Load.UNLIMITED;
    }

    /** When sending stops, even with frames left. */
    long deadlineNs() {
        return load.rampNs() + load.durationNs() + (paced() ? (long) ((double) load.durationNs() * GRACE) : 0);
    }
}
