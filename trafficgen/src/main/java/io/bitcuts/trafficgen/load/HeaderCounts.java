package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.DirectionCounts;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.trafficgen.traffic.ExpectedVerdicts;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** For each header of one direction of a finished load, how many frames were sent and how many came back. */
final class HeaderCounts {
    /** The chance, in one load, of calling a loss at random a wrong verdict. */
    private static final double FALSE_ALARM = 1e-6;

    private final Direction direction;
    private final Traffic traffic;

    // A header can have both, where a rule tests the length and the sizes are mixed.
    private final ByHeader permitted;
    private final ByHeader denied;

    private final IntToLongFunction wronglyDenied;
    private long unknowable;
    private long unknowableReturned;
    private long sentBytes;
    private long receivedBytes;
    private long duplicated;
    private long reordered;
    private long lossFromStalls;

    /** The frames with one kind of verdict, by header. */
    private static final class ByHeader {
        final long[] sent;
        final long[] returned;
        final int[] verdicts;

        ByHeader(int headers) {
            sent = new long[headers];
            returned = new long[headers];
            verdicts = new int[headers];
        }
    }

    HeaderCounts(Direction direction, List<Sender> senders, List<Receiver> receivers) {
        this.direction = direction;
        traffic = senders.getFirst().cycle().traffic();
        permitted = new ByHeader(traffic.size());
        denied = new ByHeader(traffic.size());
        receivedBytes =
                LoadMonitor.sum(receivers, receiver -> receiver.bytes() + FrameSize.FCS_BYTES * receiver.received());
        for (int index = 0; index < senders.size(); index++) {
            int sender = index;
            add(
                    senders.get(sender),
                    receivers.stream().map(receiver -> receiver.tracker(sender)).toList());
        }
        wronglyDenied = findWronglyDenied();
    }

    private void add(Sender sender, List<SequenceTracker> trackers) {
        FrameCycle cycle = sender.cycle();
        duplicated += LoadMonitor.sum(trackers, SequenceTracker::duplicated);
        reordered += LoadMonitor.sum(trackers, SequenceTracker::reordered);
        boolean anyLost = false;
        for (int slot = 0; slot < cycle.slots(); slot++) {
            long out = sender.sentFrom(slot);
            long back = 0;
            for (SequenceTracker tracker : trackers) {
                back += tracker.returns(slot);
            }
            // No tracker sees that a frame also came on another receiver's queue.
            long copies = Math.max(0, back - out);
            long frameBytes = (long) cycle.length(slot) + FrameSize.FCS_BYTES;
            add(cycle.header(slot), cycle.verdict(slot), out, back - copies);
            anyLost |= back < out * cycle.passCount(slot);
            duplicated += copies;
            sentBytes += out * frameBytes;
            receivedBytes -= copies * frameBytes;
        }
        if (anyLost) {
            lossFromStalls += sender.pacer().lossFromStalls((from, to) -> lostBetween(sender, trackers, from, to));
        }
    }

    private void add(int header, int verdict, long out, long back) {
        if (verdict == ExpectedVerdicts.UNKNOWABLE) {
            unknowable += out;
            unknowableReturned += back;
        } else {
            ByHeader frames = ExpectedVerdicts.passes(verdict) ? permitted : denied;
            frames.sent[header] += out;
            frames.returned[header] += back;
            frames.verdicts[header] = verdict;
        }
    }

    private static long lostBetween(Sender sender, List<SequenceTracker> trackers, long from, long to) {
        FrameCycle cycle = sender.cycle();
        long lost = 0;
        for (long frame = from, end = Math.min(to, sender.sent()); frame < end; frame++) {
            boolean seen = false;
            for (SequenceTracker tracker : trackers) {
                seen |= tracker.hasSeen(frame);
            }
            lost += seen ? 0 : cycle.passCount((int) (frame % cycle.slots()));
        }
        return lost;
    }

    private long lost(int header) {
        return permitted.sent[header] - permitted.returned[header];
    }

    /**
     * For each header, the lost frames that the device must have denied. Overload loses frames of all headers alike. If
     * a share p of all frames is lost, it loses all k frames of one header, or of one rule, with the chance p^k.
     */
    private IntToLongFunction findWronglyDenied() {
        if (lost() == 0) {
            return header -> 0;
        }
        double share = (double) lost() / (double) expected();
        Map<Integer, long[]> ofRule = new HashMap<>();
        for (int header = 0; header < traffic.size(); header++) {
            long[] expectedAndLost = ofRule.computeIfAbsent(permitted.verdicts[header], verdict -> new long[2]);
            expectedAndLost[0] += permitted.sent[header];
            expectedAndLost[1] += lost(header);
        }
        return header -> {
            long[] rule = ofRule.getOrDefault(permitted.verdicts[header], new long[2]);
            long missing = rule[0] == rule[1] ? rule[1] : permitted.returned[header] == 0 ? lost(header) : 0;
            return traffic.size() * Math.pow(share, (double) missing) < FALSE_ALARM ? lost(header) : 0;
        };
    }

    private long total(IntToLongFunction framesOfHeader) {
        return IntStream.range(0, traffic.size()).mapToLong(framesOfHeader).sum();
    }

    long expected() {
        return Arrays.stream(permitted.sent).sum();
    }

    long lost() {
        return total(this::lost);
    }

    long leaked() {
        return Arrays.stream(denied.returned).sum();
    }

    long wronglyDenied() {
        return total(wronglyDenied);
    }

    long deniedUnroutable() {
        return total(header ->
                lost(header) == 0 || RealHeaders.routable(traffic.keys().get(header))
                        ? 0
                        : wronglyDenied.applyAsLong(header));
    }

    DirectionCounts summary() {
        long sent = expected() + Arrays.stream(denied.sent).sum() + unknowable;
        return new DirectionCounts(direction.toString(), sent, expected(), lost(), leaked());
    }

    Stream<WrongVerdicts> leaks() {
        return findings(denied, header -> denied.returned[header]);
    }

    Stream<WrongVerdicts> wrongDenials() {
        return findings(permitted, wronglyDenied);
    }

    Stream<WrongVerdicts> otherLosses() {
        return findings(permitted, header -> lost(header) - wronglyDenied.applyAsLong(header));
    }

    /** The rules with such frames, each with one of its headers. */
    private Stream<WrongVerdicts> findings(ByHeader kind, IntToLongFunction framesOfHeader) {
        Map<Integer, long[]> exampleAndFrames = new LinkedHashMap<>();
        for (int header = 0; header < traffic.size(); header++) {
            long frames = framesOfHeader.applyAsLong(header);
            if (frames > 0) {
                long example = header;
                exampleAndFrames.computeIfAbsent(kind.verdicts[header], verdict -> new long[] {example, 0})[1] +=
                        frames;
            }
        }
        return exampleAndFrames.values().stream().map(pair -> finding(kind, (int) pair[0], pair[1]));
    }

    private WrongVerdicts finding(ByHeader kind, int header, long frames) {
        int verdict = kind.verdicts[header];
        int number = Verdict.rule(verdict);
        Rule rule = number == Verdict.NO_RULE
                ? new Rule(0, "(no rule: the default)")
                : traffic.rules().rule(number);
        return new WrongVerdicts(
                number,
                rule.line(),
                rule.text(),
                Verdict.action(verdict).toString(),
                KeyText.describe(traffic.keys().get(header)),
                frames,
                direction.toString());
    }

    /** Sent frames that a right filter may pass or deny. */
    long unknowable() {
        return unknowable;
    }

    long unknowableReturned() {
        return unknowableReturned;
    }

    long lossFromStalls() {
        return lossFromStalls;
    }

    long sentBytes() {
        return sentBytes;
    }

    long receivedBytes() {
        return receivedBytes;
    }

    long duplicated() {
        return duplicated;
    }

    long reordered() {
        return reordered;
    }
}
