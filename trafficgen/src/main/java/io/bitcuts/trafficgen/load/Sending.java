package io.bitcuts.trafficgen.load;

import io.bitcuts.trafficgen.result.Limit;
import java.util.List;

/**
 * How well the senders kept to their schedule.
 *
 * @param pps the rate after the ramp, or over the whole load if it ended within the ramp
 * @param seconds the time that the rate covers
 * @param limit {@code NONE} if the rate was held, else who held it back
 */
record Sending(long sent, long unsent, double pps, double seconds, Limit limit) {
    private static final double HELD_SHARE = 0.99;
    /** A short burst is on time if its end is no later than a few duty cycles. */
    private static final long SLACK_NS = 20_000;
    /** A sender that waits for the port this much of the time could have gone faster. */
    private static final double BLOCKED_SHARE = 0.1;

    static Sending of(Run run, Schedule schedule) {
        List<Sender> senders = run.senders();
        long sent = Run.sum(senders, Sender::sent);
        long endNs = Run.max(senders, Sender::endNs);
        boolean hasEnd = schedule.paced() || !schedule.timed();
        long due = run.interrupted() ? Math.min(schedule.frames(), schedule.dueBy(endNs)) : schedule.frames();
        long unsent = hasEnd && (schedule.paced() || !run.interrupted()) ? Math.max(0, due - sent) : 0;

        // The last frame of a paced load owns the time until the next one would have been due.
        long untilNs = schedule.paced() ? Math.max(endNs, schedule.dueNs(sent)) : endNs;
        long steady = sent - Run.sum(senders, Sender::sentInRamp);
        boolean passedRamp = steady > 0 && untilNs > schedule.rampNs();
        double seconds = (double) Math.max(1, passedRamp ? untilNs - schedule.rampNs() : untilNs) / 1e9;
        double pps = (double) (passedRamp ? steady : sent) / seconds;

        double kept = schedule.paced() ? (double) sent / (double) schedule.dueBy(Math.max(0, endNs - SLACK_NS)) : 0;
        double blocked = (double) Run.max(senders, Sender::blockedNs) / (double) Math.max(1, endNs);
        // With few frames, the one that falls due just as the load ends would be more than 1% of them.
        boolean held = kept >= HELD_SHARE || (schedule.paced() && unsent == 0 && endNs <= schedule.dueNs(sent + 1));
        Limit limit = blocked >= Math.min(BLOCKED_SHARE, (1 - kept) / 2) ? Limit.LINK : Limit.GENERATOR;
        return new Sending(sent, unsent, pps, seconds, held ? Limit.NONE : limit);
    }
}
