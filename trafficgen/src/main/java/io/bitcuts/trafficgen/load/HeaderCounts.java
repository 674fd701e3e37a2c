package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** For each header of a finished load, how many frames were sent and how many came back. */
final class HeaderCounts {
    /** The chance, in one load, of calling a loss at random a wrong verdict. */
    private static final double FALSE_ALARM = 1e-6;

    private final Traffic traffic;
    private final long[] sent;
    private final long[] returned;
    private long sentBytes;
    private long receivedBytes;
    private long duplicated;
    private long reordered;

    HeaderCounts(List<Sender> senders, List<Receiver> receivers) {
        traffic = senders.getFirst().cycle().traffic();
        sent = new long[traffic.size()];
        returned = new long[traffic.size()];
        receivedBytes =
                LoadMonitor.sum(receivers, receiver -> receiver.bytes() + FrameSize.FCS_BYTES * receiver.received());
        for (int index = 0; index < senders.size(); index++) {
            int sender = index;
            enter(
                    senders.get(sender),
                    receivers.stream().map(receiver -> receiver.tally(sender)).toList());
        }
    }

    private void enter(Sender sender, List<SequenceTracker> tallies) {
        FrameCycle cycle = sender.cycle();
        duplicated += LoadMonitor.sum(tallies, SequenceTracker::duplicated);
        reordered += LoadMonitor.sum(tallies, SequenceTracker::reordered);
        for (int slot = 0; slot < cycle.slots(); slot++) {
            long out = sender.sentFrom(slot);
            long back = 0;
            for (SequenceTracker tally : tallies) {
                back += tally.returns(slot);
            }
            // No tally sees that a frame also came on another receiver's queue.
            long copies = Math.max(0, back - out);
            long frameBytes = (long) cycle.length(slot) + FrameSize.FCS_BYTES;
            sent[cycle.header(slot)] += out;
            returned[cycle.header(slot)] += back - copies;
            duplicated += copies;
            sentBytes += out * frameBytes;
            receivedBytes -= copies * frameBytes;
        }
    }

    long expected(int header) {
        return traffic.passes(header) ? sent[header] : 0;
    }

    long lost(int header) {
        return traffic.passes(header) ? sent[header] - returned[header] : 0;
    }

    long leaked(int header) {
        return traffic.passes(header) ? 0 : returned[header];
    }

    long lostUnroutable(int header) {
        return lost(header) == 0 || RealHeaders.routable(traffic.keys().get(header)) ? 0 : lost(header);
    }

    /**
     * For each header, the lost frames that the device must have denied. Overload loses frames of all headers alike. If
     * a share p of all frames is lost, it loses all k frames of one header, or of one rule, with the chance p^k.
     */
    IntToLongFunction wronglyDenied() {
        long lost = total(this::lost);
        if (lost == 0) {
            return header -> 0;
        }
        double share = (double) lost / (double) total(this::expected);
        Map<Integer, long[]> ofRule = new HashMap<>();
        for (int header = 0; header < sent.length; header++) {
            long[] expectedAndLost = ofRule.computeIfAbsent(traffic.verdicts()[header], verdict -> new long[2]);
            expectedAndLost[0] += expected(header);
            expectedAndLost[1] += lost(header);
        }
        return header -> {
            long[] rule = ofRule.getOrDefault(traffic.verdicts()[header], new long[2]);
            long missing = rule[0] == rule[1] ? rule[1] : returned[header] == 0 ? lost(header) : 0;
            return sent.length * Math.pow(share, (double) missing) < FALSE_ALARM ? lost(header) : 0;
        };
    }

    long total(IntToLongFunction framesOfHeader) {
        return IntStream.range(0, sent.length).mapToLong(framesOfHeader).sum();
    }

    /** The rules with the most such frames, each with one of its headers. */
    List<WrongVerdicts> findings(IntToLongFunction framesOfHeader) {
        Map<Integer, long[]> exampleAndFrames = new LinkedHashMap<>();
        for (int header = 0; header < sent.length; header++) {
            long frames = framesOfHeader.applyAsLong(header);
            if (frames > 0) {
                long example = header;
                exampleAndFrames.computeIfAbsent(traffic.verdicts()[header], verdict -> new long[] {example, 0})[1] +=
                        frames;
            }
        }
        return WrongVerdicts.worst(exampleAndFrames.values().stream().map(pair -> finding((int) pair[0], pair[1])));
    }

    private WrongVerdicts finding(int header, long frames) {
        int verdict = traffic.verdicts()[header];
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
                frames);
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
