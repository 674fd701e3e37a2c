package io.bitcuts.reports.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The RFC 2544 tests at one frame size. What an interrupted run did not reach is empty or null.
 *
 * @param size the frame size as asked for: a number, or {@code imix}
 * @param frameBytes the mean size of a frame, FCS included
 * @param lineMpps the most that the line can carry
 * @param throughput the best trial that passed so far, with rates of 0 if none did
 * @param search every trial of the search for the throughput, in order
 * @param lossCurve trials from the highest rate down
 * @param latency latency at the throughput and at parts of it
 */
public record SizeResult(
        String size,
        double frameBytes,
        double lineMpps,
        Throughput throughput,
        List<Trial> search,
        List<Trial> lossCurve,
        List<LatencyAtLoad> latency,
        @Nullable BackToBack backToBack) {

    /**
     * The highest rate that got through.
     *
     * @param limitedBy why the next higher trial failed; {@code none} if the highest rate tried passed
     * @param complete whether the search ran to its end
     */
    public record Throughput(
            double mpps, double gbpsL1, double gbpsL2, double linePercent, Limit limitedBy, boolean complete) {}

    /**
     * One load at a steady rate.
     *
     * @param linePercent the rate asked for, in percent of the line
     * @param mpps the rate that the port took
     */
    public record Trial(
            double linePercent,
            double askedMpps,
            double mpps,
            long sent,
            long expected,
            long lost,
            long leaked,
            double lossPercent,
            Limit limitedBy,
            boolean passed) {}

    /** Latency over all repeats, at a percentage of the throughput. */
    public record LatencyAtLoad(
            int throughputPercent,
            double mpps,
            double lossPercent,
            Latency latencyNs,
            @Nullable Latency transitNs) {}

    /**
     * The longest burst at the highest rate that got through whole.
     *
     * @param frames the mean over the repeats
     * @param limitedBy why a longer burst failed; {@code none} if the longest one tried got through
     */
    public record BackToBack(double frames, double standardDeviation, int repeats, Limit limitedBy) {}
}
