package io.bitcuts.reports.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one load. Counts and bytes cover the whole load; rates leave out its ramp. Sizes include the FCS.
 * {@code received} is always {@code expected - lost + leaked}, plus those of {@code unknowable}.
 *
 * @param sent frames that the port took, less those known not to have left
 * @param received distinct frames of ours that came back
 * @param expected sent frames that the rules permit
 * @param lost permitted frames that did not come back
 * @param leaked denied frames that came back
 * @param duplicated further copies of received frames
 * @param reordered frames that came after a later one of the same sender
 * @param unsent frames that fell due but were never sent; they are not lost
 * @param foreign frames that arrived but are not of this load
 * @param wronglyDenied those lost frames whose header never came back, where chance cannot explain that
 * @param mpps the rate that the port took, denied frames included
 * @param gbpsL1 {@code mpps} with preambles and gaps
 * @param gbpsL2 {@code mpps} in frame bits alone
 * @param handledMpps the device's throughput: {@code mpps} times the share of the expected frames that came back
 * @param returnedMpps the rate that came back, which lacks the denied frames
 * @param askedMpps the rate asked for, or null for as fast as possible
 * @param seconds the time that the rates cover
 * @param size the frame size as asked for: a number, or {@code imix}
 * @param frameBytes the mean size of the frames sent
 * @param leaks the rules that leaked most
 * @param wrongDenials the rules with most of {@code wronglyDenied}
 * @param portCounters how far the ports' own counters rose
 * @param notes sentences that a reader of these figures needs
 * @param interrupted whether the load was stopped early
 * @param transitNs the latency from when the port took each frame, where {@code latencyNs} runs from when it was due
 * @param directions the counts of each direction, if both were sent
 * @param connections how the connections were opened whose data the load is
 */
public record LoadResult(
        long sent,
        long received,
        long expected,
        long lost,
        long leaked,
        long duplicated,
        long reordered,
        long unsent,
        long foreign,
        long wronglyDenied,
        long sentBytes,
        long receivedBytes,
        double mpps,
        double gbpsL1,
        double gbpsL2,
        double handledMpps,
        double returnedMpps,
        @Nullable Double askedMpps,
        double seconds,
        String size,
        double frameBytes,
        Limit limitedBy,
        Latency latencyNs,
        List<WrongVerdicts> leaks,
        List<WrongVerdicts> wrongDenials,
        Map<String, Long> portCounters,
        List<String> notes,
        boolean interrupted,
        Setup setup,
        @Nullable Latency transitNs,
        @Nullable Unknowable unknowable,
        @Nullable List<DirectionCounts> directions,
        @Nullable ConnectionsResult connections) {

    /** The lost frames in percent of the expected ones. */
    public double lossPercent() {
        return expected == 0 ? 0 : 100.0 * lost / expected;
    }
}
