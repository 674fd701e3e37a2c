package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.Limit;
import java.util.List;

/**
 * How well the senders kept to their schedule.
 *
 * @param pps the rate after the ramp, or over the whole load if it ended within the ramp
 * @param seconds the time that the rate covers
 * @param limit {@code NONE} if the rate was held, else who held it back
 */
record PacingResult(long sent, long unsent, double pps, double seconds, Limit limit) {
    private static final double HELD_SHARE = 0.99;
    /** A short burst is on time if its end is no later than a few duty cycles. */
    private static final long SLACK_NS = 20_000;
    /** A sender that waits for the port this much of the time could have gone faster. */
    private static final double BLOCKED_SHARE = 0.1;

    static PacingResult of(LoadMonitor run, Schedule schedule) {
        List<Sender> senders = run.senders();
        long sent = LoadMonitor.sum(senders, Sender::sent);
        long endNs = LoadMonitor.max(senders, Sender::endNs);
        Limit limit = limit(schedule, sent, endNs, LoadMonitor.max(senders, Sender::blockedNs));

        // The last frame of a paced load owns the time until the next one would have been due.
        long untilNs = schedule.paced() ? Math.max(endNs, schedule.dueNs(sent)) : endNs;
        long steady = sent - LoadMonitor.sum(senders, Sender::sentInRamp);
        boolean passedRamp = steady > 0 && untilNs > schedule.rampNs();
        double seconds = (double) Math.max(1, passedRamp ? untilNs - schedule.rampNs() : untilNs) / 1e9;
        double pps = (double) (passedRamp ? steady : sent) / seconds;

        long owed = schedule.paced() || !schedule.timed() ? schedule.frames() : 0;
        if (run.interrupted()) {
            owed = schedule.paced() && limit != Limit.NONE ? Math.min(owed, schedule.dueBy(endNs)) : 0;
        }
        return new PacingResult(sent, Math.max(0, owed - sent), pps, seconds, limit);
    }

    /** Without frames that the port took but never sent. */
    PacingResult less(long stranded) {
        if (stranded == 0) {
            return this;
        }
        double share = (double) (sent - stranded) / (double) sent;
        return new PacingResult(
                sent - stranded, unsent + stranded, pps * share, seconds, share < HELD_SHARE ? Limit.LINK : limit);
    }

    private static Limit limit(Schedule schedule, long sent, long endNs, long blockedNs) {
        double kept = 0;
        if (schedule.paced()) {
            kept = (double) sent / (double) schedule.dueBy(Math.max(0, endNs - SLACK_NS));
            // Of a few frames, the one that falls due just as the load ends would be more than 1%.
            if (kept >= HELD_SHARE || (sent > 0 && endNs <= schedule.dueNs(sent + 1))) {
                return Limit.NONE;
            }
        }
        double blocked = (double) blockedNs / (double) Math.max(1, endNs);
        return blocked >= Math.min(BLOCKED_SHARE, (1 - kept) / 2) ? Limit.LINK : Limit.GENERATOR;
    }
}
