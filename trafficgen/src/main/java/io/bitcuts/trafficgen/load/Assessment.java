package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.Unknowable;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.trafficgen.traffic.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a finished load into figures, and says whose limit they show. */
final class Assessment {
    private static final double MILLION = 1e6;

    private final LoadMonitor run;
    private final Load load;
    private final Frames frames;
    private final Map<String, Long> portCounters;
    private final PacingResult sending;
    private final List<HeaderCounts> directions = new ArrayList<>();
    private final long stranded;
    private final long expected;
    private final long lost;
    private final long leaked;
    private final long denied;

    /** The ports took the {@code stranded} frames but never sent them. No port says which, so the device gets the benefit. */
    Assessment(
            LoadMonitor run,
            Load load,
            Schedule schedule,
            Frames frames,
            Map<String, Long> portCounters,
            long stranded) {
        this.run = run;
        this.load = load;
        this.frames = frames;
        this.portCounters = portCounters;
        for (int first = 0; first < run.senders().size(); first += frames.threads()) {
            int end = first + frames.threads();
            directions.add(new HeaderCounts(
                    Direction.ofPort(directions.size()),
                    run.senders().subList(first, end),
                    run.receivers().subList(first, end)));
        }
        long missing = sum(HeaderCounts::lost);
        this.lost = Math.max(0, missing - stranded);
        this.expected = sum(HeaderCounts::expected) - (missing - lost);
        this.leaked = sum(HeaderCounts::leaked);
        this.denied = run.linkFell() ? 0 : Math.min(lost, sum(HeaderCounts::wronglyDenied));
        PacingResult taken = PacingResult.of(run, schedule);
        this.stranded = Math.min(stranded, taken.sent() - received());
        this.sending = taken.less(this.stranded);
    }

    private long sum(ToLongFunction<HeaderCounts> figure) {
        return LoadMonitor.sum(directions, figure);
    }

    private List<WrongVerdicts> worst(Function<HeaderCounts, Stream<WrongVerdicts>> findings) {
        return WrongVerdicts.worst(directions.stream().flatMap(findings));
    }

    LoadOutcome outcome(Setup setup, @Nullable ConnectionsResult connections) {
        long sent = sending.sent();
        double mpps = sending.pps() / MILLION;
        double frameBytes =
                sent == 0 ? frames.meanBytes() : (double) sum(HeaderCounts::sentBytes) / (double) (sent + stranded);
        Latencies transits = run.transits();
        LoadResult result = new LoadResult(
                sent,
                received(),
                expected,
                lost,
                leaked,
                sum(HeaderCounts::duplicated),
                sum(HeaderCounts::reordered),
                sending.unsent(),
                LoadMonitor.sum(run.receivers(), Receiver::foreignFrames),
                denied,
                sent == 0 ? 0 : sum(HeaderCounts::sentBytes) - Math.round((double) stranded * frameBytes),
                sum(HeaderCounts::receivedBytes),
                mpps,
                LineRate.gbpsL1(mpps, frameBytes),
                LineRate.gbpsL2(mpps, frameBytes),
                expected == 0 ? mpps : mpps * (double) (expected - lost) / (double) expected,
                sent == 0 ? 0 : mpps * (double) received() / (double) sent,
                load.pps().isPresent() ? load.pps().getAsDouble() / MILLION : null,
                sending.seconds(),
                frames.layout().size().name(),
                frameBytes,
                limit(),
                run.latencies().summary(),
                worst(HeaderCounts::leaks),
                denied == 0 ? List.of() : worst(HeaderCounts::wrongDenials),
                portCounters,
                notes(),
                run.interrupted(),
                setup,
                transits.summary(),
                new Unknowable(sum(HeaderCounts::unknowable), sum(HeaderCounts::unknowableReturned)),
                directions.size() > 1
                        ? directions.stream().map(HeaderCounts::summary).toList()
                        : null,
                connections);
        return new LoadOutcome(result, sending.limit(), lossLimit(), run.latencies(), transits);
    }

    private long received() {
        return expected - lost + leaked + sum(HeaderCounts::unknowableReturned);
    }

    /** Frames that our own ports dropped on the way in. */
    private long droppedHere() {
        String missed = portCounters.containsKey("missedAtMost") ? "missedAtMost" : "missed";
        return Stream.of(missed, "deviceMissed", "noBuffer")
                .mapToLong(name -> portCounters.getOrDefault(name, 0L))
                .sum();
    }

    /** Whose the loss is. */
    private Limit lossLimit() {
        if (lost == 0) {
            return Limit.NONE;
        }
        if (run.linkFell()) {
            return Limit.LINK;
        }
        boolean ours = received() > 0 && droppedHere() + sum(HeaderCounts::lossFromStalls) >= lost - denied;
        return ours && lost > denied ? Limit.GENERATOR : Limit.DEVICE;
    }

    private Limit limit() {
        boolean oneWay = received() == 0 && sending.limit() != Limit.NONE && !run.linkFell();
        return lost == denied || oneWay ? sending.limit() : lossLimit();
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        noteSending(notes);
        noteLoss(notes);
        if (sum(HeaderCounts::unknowable) > 0) {
            notes.add(format(
                    "The verdict of %,d frames depends on a limit, a connection's state or the time, so they count"
                            + " neither as lost nor as leaked. Of those, %,d came back.",
                    sum(HeaderCounts::unknowable), sum(HeaderCounts::unknowableReturned)));
        } else if (expected == 0 && sending.sent() > 0) {
            notes.add("The rules permit none of these frames, so nothing shows that the device received them.");
        }
        notes.addAll(frames.notes());
        if (received() > 0) {
            notes.add("Latency is stamped in software, and includes the generator's ports.");
        }
        return notes;
    }

    private void noteSending(List<String> notes) {
        String rate = format("%.4g Mpps", sending.pps() / MILLION)
                + (load.pps().isPresent()
                        ? format(" of the %.4g asked for", load.pps().getAsDouble() / MILLION)
                        : "");
        boolean deviceKeptUp = lost == denied || received() == 0;
        if (run.linkFell()) {
            notes.add("A link of the generator was down for a time, so this load says little about the device.");
        } else if (sending.limit() == Limit.GENERATOR && deviceKeptUp) {
            notes.add("The generator was the bottleneck: it sent " + rate + ". The device may be able to do more.");
        } else if (sending.limit() == Limit.GENERATOR && load.pps().isPresent()) {
            notes.add("The generator could send only " + rate + ".");
        } else if (sending.limit() == Limit.LINK) {
            notes.add("The port took only " + rate + ": its line was full, or the device held it back.");
        }
        if (sending.unsent() > 0) {
            notes.add(format("%,d frames were due but never sent. They do not count as lost.", sending.unsent())
                    + (stranded > 0 ? format(" The generator's port had taken %,d of them.", stranded) : ""));
        }
    }

    private void noteLoss(List<String> notes) {
        if (lost == 0 || run.linkFell()) {
            return;
        }
        if (received() == 0) {
            notes.add("Nothing came back. Check the link and the device; a router needs its own address in --dst-mac.");
            return;
        }
        if (droppedHere() > 0) {
            notes.add(format(
                    "The generator's own ports dropped up to %,d frames, so that much of the loss may not be the device's.",
                    droppedHere()));
        }
        if (sum(HeaderCounts::lossFromStalls) > 0) {
            notes.add(format(
                    "%,d frames were lost while the generator made up for its own stalls, so that much of the loss may"
                            + " not be the device's.",
                    sum(HeaderCounts::lossFromStalls)));
        }
        if (lost > denied) {
            WrongVerdicts most = worst(HeaderCounts::otherLosses).getFirst();
            String rule = most.rule() == 0 ? "The default action" : "Rule " + most.rule();
            notes.add(format(
                    "%s%s lost the most frames, %,d, such as %s.",
                    rule, most.inReverse(), most.frames(), most.header()));
        }
        if (sum(HeaderCounts::deniedUnroutable) > 0) {
            notes.add(format(
                    "%,d lost frames have addresses that routers do not forward; --routable leaves those out.",
                    sum(HeaderCounts::deniedUnroutable)));
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
