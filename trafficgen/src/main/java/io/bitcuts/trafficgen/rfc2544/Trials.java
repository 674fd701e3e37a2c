package io.bitcuts.trafficgen.rfc2544;

import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.trafficgen.load.Generator;
import io.bitcuts.trafficgen.load.Interval;
import io.bitcuts.trafficgen.load.Load;
import io.bitcuts.trafficgen.load.LoadOutcome;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.Frames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs trials as section 23 describes them, tells of each, and keeps the totals. */
final class Trials {
    private final Generator generator;
    private final Method method;
    private final Consumer<Step> steps;
    private final Consumer<Interval> intervals;
    private final TimeLeft timeLeft;
    private final Map<String, WrongVerdicts> leakOfRule = new LinkedHashMap<>();

    long sent;
    long expected;
    long lost;
    long leaked;
    long unknowable;
    private long received;
    List<WrongVerdicts> wrongDenials = List.of();

    /** Unwinds the tests, which keep what they have. */
    static final class Stopped extends Exception {}

    Trials(Generator generator, Method method, Consumer<Step> steps, Consumer<Interval> intervals) {
        this.generator = generator;
        this.method = method;
        this.steps = steps;
        this.intervals = intervals;
        this.timeLeft = new TimeLeft(method);
    }

    /** Runs a paced load. One that is cut short counts in the totals, but is no trial. */
    LoadOutcome run(Step.Test test, Frames frames, Load load) throws Stopped {
        if (generator.stopWanted()) {
            throw new Stopped();
        }
        double pps = load.pps().orElseThrow();
        double sending = Math.min((double) load.durationNs() / 1e9, (double) load.count() / pps);
        steps.accept(new Step(frames.layout().size().name(), test, pps / 1e6, timeLeft.seconds(test, sending)));
        LoadOutcome outcome = generator.run(frames, load.asTrial(), interval -> {
            timeLeft.spend(test, (double) interval.lengthNs() / 1e9);
            intervals.accept(interval);
        });
        add(outcome.result(), frames);
        if (outcome.result().interrupted()) {
            throw new Stopped();
        }
        if (method.rest().isPositive()) {
            generator.rest(frames, method.rest());
            timeLeft.spend(test, Method.seconds(method.rest()));
        }
        return outcome;
    }

    void finishSize() {
        timeLeft.finishSize();
    }

    long received() {
        return received;
    }

    /** The rules that leaked most, over all trials. */
    List<WrongVerdicts> leaks() {
        return WrongVerdicts.worst(leakOfRule.values().stream());
    }

    private void add(LoadResult result, Frames frames) {
        sent += result.sent();
        expected += result.expected();
        lost += result.lost();
        leaked += result.leaked();
        received += result.received();
        unknowable += result.unknowable() == null ? 0 : result.unknowable().sent();
        result.leaks()
                .forEach(leak -> leakOfRule.merge(
                        leak.rule() + leak.inReverse(), leak, (earlier, later) -> earlier.plus(later.frames())));
        // An overloaded device may drop in a rhythm that keeps hitting the same headers; a gentler trial clears them.
        if (result.lost() == 0
                && result.sent()
                        >= frames.cycles().stream().mapToLong(FrameCycle::slots).sum()) {
            wrongDenials = List.of();
        } else if (!result.wrongDenials().isEmpty() && result.wronglyDenied() == result.lost()) {
            wrongDenials = result.wrongDenials();
        }
    }
}
