package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.trafficgen.traffic.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;

/** Turns a finished load into figures, and says whose limit they show. */
final class Assessment {
    private static final double MILLION = 1e6;

    private final LoadMonitor run;
    private final Load load;
    private final Frames frames;
    private final Map<String, Long> portCounters;
    private final PacingResult sending;
    private final HeaderCounts ledger;
    private final IntToLongFunction wronglyDenied;
    private final long expected;
    private final long lost;
    private final long leaked;
    private final long denied;

    Assessment(LoadMonitor run, Load load, Schedule schedule, Frames frames, Map<String, Long> portCounters) {
        this.run = run;
        this.load = load;
        this.frames = frames;
        this.portCounters = portCounters;
        this.sending = PacingResult.of(run, schedule);
        this.ledger = new HeaderCounts(run.senders(), run.receivers());
        this.wronglyDenied = ledger.wronglyDenied();
        this.expected = ledger.total(ledger::expected);
        this.lost = ledger.total(ledger::lost);
        this.leaked = ledger.total(ledger::leaked);
        this.denied = ledger.total(wronglyDenied);
    }

    LoadOutcome outcome(Setup setup) {
        long sent = sending.sent();
        double mpps = sending.pps() / MILLION;
        double frameBytes = sent == 0 ? frames.meanBytes() : (double) ledger.sentBytes() / (double) sent;
        LoadResult result = new LoadResult(
                sent,
                received(),
                expected,
                lost,
                leaked,
                ledger.duplicated(),
                ledger.reordered(),
                sending.unsent(),
                LoadMonitor.sum(run.receivers(), Receiver::foreignFrames),
                denied,
                ledger.sentBytes(),
                ledger.receivedBytes(),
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
                ledger.findings(ledger::leaked),
                ledger.findings(wronglyDenied),
                portCounters,
                notes(),
                run.interrupted(),
                setup);
        return new LoadOutcome(result, sending.limit(), run.latencies());
    }

    private long received() {
        return expected - lost + leaked;
    }

    /** Frames that our own ports dropped, on the way out or in. */
    private long droppedHere() {
        return Stream.of("missed", "noBuffer", "transmitErrors")
                .mapToLong(name -> portCounters.getOrDefault(name, 0L))
                .sum();
    }

    private Limit limit() {
        boolean oneWay = received() == 0 && sending.limit() != Limit.NONE;
        if (lost == denied || oneWay) {
            return sending.limit();
        }
        return droppedHere() >= lost - denied ? Limit.GENERATOR : Limit.DEVICE;
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        noteSending(notes);
        noteLoss(notes);
        if (expected == 0 && sending.sent() > 0) {
            notes.add("The rules permit none of these frames, so nothing shows that the device received them.");
        }
        notes.addAll(frames.notes());
        if (received() > 0) {
            notes.add("Latency is stamped in software, from when a frame was due, and includes the generator's ports.");
        }
        return notes;
    }

    private void noteSending(List<String> notes) {
        String rate = format("%.4g Mpps", sending.pps() / MILLION)
                + (load.pps().isPresent()
                        ? format(" of the %.4g asked for", load.pps().getAsDouble() / MILLION)
                        : "");
        boolean deviceKeptUp = lost == denied || received() == 0;
        if (sending.limit() == Limit.GENERATOR && deviceKeptUp) {
            notes.add("The generator was the bottleneck: it sent " + rate + ". The device may be able to do more.");
        } else if (sending.limit() == Limit.GENERATOR && load.pps().isPresent()) {
            notes.add("The generator could send only " + rate + ".");
        } else if (sending.limit() == Limit.LINK) {
            notes.add("The port took only " + rate + ": its line was full, or the device held it back.");
        }
        if (sending.unsent() > 0) {
            notes.add(format("%,d frames were due but never sent. They do not count as lost.", sending.unsent()));
        }
    }

    private void noteLoss(List<String> notes) {
        if (lost == 0) {
            return;
        }
        if (received() == 0) {
            notes.add("Nothing came back, so the rates are those of sending alone. Check the link and the device;"
                    + " a router needs its own address in --dst-mac.");
            return;
        }
        if (droppedHere() > 0) {
            notes.add(format(
                    "The generator's own ports dropped %,d frames, so that much of the loss may not be the device's.",
                    droppedHere()));
        }
        if (lost > denied) {
            WrongVerdicts most = ledger.findings(header -> ledger.lost(header) - wronglyDenied.applyAsLong(header))
                    .getFirst();
            String rule = most.rule() == 0 ? "The default action" : "Rule " + most.rule();
            notes.add(format("%s lost the most frames, %,d, such as %s.", rule, most.frames(), most.header()));
        }
        long unroutable =
                ledger.total(header -> Math.min(ledger.lostUnroutable(header), wronglyDenied.applyAsLong(header)));
        if (unroutable > 0) {
            notes.add(format(
                    "%,d lost frames have addresses that routers do not forward; --routable leaves those out.",
                    unroutable));
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
