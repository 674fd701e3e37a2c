package io.bitcuts.trafficgen.rfc2544;

import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.SizeResult.Throughput;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.load.Generator;
import io.bitcuts.trafficgen.load.Interval;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Runs the tests at each frame size. When the generator is told to stop, the trials already made are kept. */
public final class Rfc2544 {
    private final Generator generator;
    private final Method method;
    private final Trials trials;
    private final List<SizeResult> sizes = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    public Rfc2544(Generator generator, Method method, Consumer<Step> steps, Consumer<Interval> intervals) {
        this.generator = generator;
        this.method = method;
        this.trials = new Trials(generator, method, steps, intervals);
    }

    /** Refuses traffic with which the tests could show nothing. */
    public static void checkTraffic(List<Traffic> traffic, FrameLayout layout) {
        if (traffic.stream().allMatch(each -> each.passingShare(layout) == 0)) {
            throw new InputException("the rules deny, or may deny, all of traffic "
                    + traffic.getFirst().name()
                    + ", so no loss could be seen; choose other traffic, as in --traffic rules");
        }
    }

    /** The layout's own size is not used. */
    public Rfc2544Result run(List<Traffic> traffic, FrameLayout layout) {
        method.sizes().forEach(size -> generator.checkFits(Collections.max(size.pattern())));
        boolean interrupted = false;
        try {
            for (FrameSize size : method.sizes()) {
                test(traffic, layout.withSize(size));
                if (trials.received() == 0) {
                    notes.add("Nothing came back at any rate, so the tests were given up. Check the link.");
                    break;
                }
            }
        } catch (Trials.Stopped stopped) {
            interrupted = true;
        }
        return result(interrupted);
    }

    private void test(List<Traffic> traffic, FrameLayout layout) throws Trials.Stopped {
        try (Frames frames =
                new Frames(traffic, layout, generator.setup().cores().size())) {
            notes.addAll(frames.notes());
            SizeTests tests = new SizeTests(trials, method, frames, generator.linePps(frames));
            try {
                tests.run();
            } finally {
                if (tests.hasTrials()) {
                    sizes.add(tests.result());
                }
                trials.finishSize();
            }
        }
    }

    private Rfc2544Result result(boolean interrupted) {
        List<String> heldBack = sizes.stream()
                .filter(size -> size.throughput().limitedBy() == Limit.GENERATOR)
                .map(SizeResult::size)
                .toList();
        if (!heldBack.isEmpty()) {
            notes.add("The generator was the bottleneck at size " + String.join(", ", heldBack)
                    + ". There the device may be able to do more.");
        }
        if (trials.unknowable > 0) {
            notes.add("The verdict of " + Text.count(trials.unknowable, "frame") + " depends on a limit, a connection's"
                    + " state or the time, so they count neither as lost nor as leaked.");
        }
        Throughput first = sizes.isEmpty()
                ? new Throughput(0, 0, 0, 0, Limit.NONE, false)
                : sizes.getFirst().throughput();
        boolean timed = !sizes.isEmpty() && !sizes.getFirst().latency().isEmpty();
        return new Rfc2544Result(
                trials.sent,
                trials.received(),
                trials.expected,
                trials.lost,
                trials.leaked,
                first.mpps(),
                first.gbpsL1(),
                first.gbpsL2(),
                timed ? sizes.getFirst().latency().getFirst().latencyNs() : Latency.NONE,
                sizes,
                method.lossTolerancePercent(),
                Method.seconds(method.trial()),
                trials.leaks(),
                trials.wrongDenials,
                method.departures(generator.setup().twoWay()),
                notes,
                interrupted,
                generator.setup(),
                timed ? sizes.getFirst().latency().getFirst().transitNs() : Latency.NONE);
    }
}
