package io.bitcuts.trafficgen.rfc2544;

import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.SizeResult.BackToBack;
import io.bitcuts.reports.result.SizeResult.LatencyAtLoad;
import io.bitcuts.reports.result.SizeResult.Throughput;
import io.bitcuts.reports.result.SizeResult.Trial;
import io.bitcuts.trafficgen.load.Latencies;
import io.bitcuts.trafficgen.load.Load;
import io.bitcuts.trafficgen.load.LoadOutcome;
import io.bitcuts.trafficgen.rfc2544.Step.Test;
import io.bitcuts.trafficgen.rfc2544.Trials.Stopped;
import io.bitcuts.trafficgen.traffic.Frames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The four tests at one frame size. */
final class SizeTests {
    /** In percent of the throughput. */
    static final List<Integer> PARTIAL_LOADS = List.of(90, 50, 10);

    private static final int LOSS_CURVE_STEP_PERCENT = 10;
    /** A slower trial has too few frames to show anything, so the search gives up there. */
    private static final int LEAST_TRIAL_FRAMES = 50;

    private static final int ATTEMPTS = 3;
    /** Coming this close to a rate counts as having reached it. */
    private static final double NEAR_MISS = 0.9;

    private final Trials trials;
    private final Method method;
    private final Frames frames;
    private final double linePps;
    private final double topPps;

    private final List<Trial> search = new ArrayList<>();
    private final List<Trial> lossCurve = new ArrayList<>();
    private final List<LatencyAtLoad> latency = new ArrayList<>();
    private final List<Long> longestBursts = new ArrayList<>();
    private double throughputPps;
    private double reachedPps;
    private Limit throughputLimit = Limit.NONE;
    private Limit burstLimit = Limit.NONE;
    private boolean searched;

    SizeTests(Trials trials, Method method, Frames frames, double linePps) {
        this.trials = trials;
        this.method = method;
        this.frames = frames;
        this.linePps = linePps;
        this.topPps = method.topRate().pps(frames.meanBytes()).orElse(linePps);
    }

    void run() throws Stopped {
        searchThroughput();
        if (trials.received() == 0) {
            return;
        }
        traceLossCurve();
        if (throughputPps == 0) {
            return;
        }
        measureLatency(100, method.latencyRepeats());
        for (int percent : PARTIAL_LOADS) {
            measureLatency(percent, 1);
        }
        for (int repeat = 0; repeat < method.burstRepeats(); repeat++) {
            longestBursts.add(searchLongestBurst());
        }
    }

    /** Section 26.1. The bounds close in by ratio, so a slow device is measured as finely as a fast one. */
    private void searchThroughput() throws Stopped {
        double leastPps = LEAST_TRIAL_FRAMES / Method.seconds(method.trial());
        double passedPps = 0;
        double failedPps = topPps;
        double pps = topPps;
        do {
            Trial trial = searchTrial(pps);
            if (trial.passed()) {
                passedPps = pps;
                throughputPps = Math.max(throughputPps, Math.min(pps, trial.mpps() * 1e6));
                throughputLimit = throughputLimit == Limit.NONE ? trial.limitedBy() : throughputLimit;
            } else {
                failedPps = pps;
                throughputLimit = trial.limitedBy();
            }
            // A device that collapses under overload hands back too little to guess its throughput from.
            double guessPps = 0.9 * trial.mpps() * 1e6 * (1 - trial.lossPercent() / 100);
            pps = passedPps > 0
                    ? Math.sqrt(passedPps * failedPps)
                    : Math.min(failedPps / 2, guessPps >= leastPps ? guessPps : failedPps / 8);
        } while (passedPps > 0 ? failedPps > passedPps * (1 + method.resolution()) : pps >= leastPps);
        searched = true;
    }

    private Trial searchTrial(double pps) throws Stopped {
        Trial trial = trial(Test.THROUGHPUT, pps, search::add);
        search.add(trial);
        return trial;
    }

    /**
     * Runs a load, and again if the generator spoiled it: by causing its loss, or by missing a rate that it may reach. So
     * does a link of ours that was down.
     */
    private LoadOutcome unspoiled(Test test, Load load, Consumer<LoadOutcome> spoiled) throws Stopped {
        for (int attempt = 1; ; attempt++) {
            LoadOutcome outcome = trials.run(test, frames, load);
            double sentPps = outcome.result().mpps() * 1e6;
            // Until a second attempt gets no further, a long stall cannot be told from a slow generator.
            boolean gaining = NEAR_MISS * sentPps > reachedPps;
            reachedPps = Math.max(reachedPps, sentPps);
            Limit limit = limit(outcome, test == Test.BACK_TO_BACK ? 0 : method.lossTolerancePercent());
            boolean withinReach = gaining || reachedPps > NEAR_MISS * load.pps().orElseThrow();
            boolean ours = (limit == Limit.GENERATOR && withinReach) || outcome.lossLimit() == Limit.LINK;
            if (!ours || attempt == ATTEMPTS) {
                return outcome;
            }
            spoiled.accept(outcome);
        }
    }

    /** Section 26.3: down from the highest rate in steps of a tenth, until two trials in a row lose nothing. */
    private void traceLossCurve() throws Stopped {
        int lossless = 0;
        for (int percent = 100; percent > 0 && lossless < 2; percent -= LOSS_CURVE_STEP_PERCENT) {
            Trial trial = percent == 100 ? topTrial() : trial(Test.FRAME_LOSS, topPps * percent / 100, spoiled -> {});
            lossCurve.add(trial);
            lossless = trial.lost() == 0 ? lossless + 1 : 0;
        }
    }

    /** The search's last attempt at the highest rate. */
    private Trial topTrial() {
        return search.stream()
                .takeWhile(trial -> trial.askedMpps() == search.getFirst().askedMpps())
                .toList()
                .getLast();
    }

    private Trial trial(Test test, double pps, Consumer<Trial> spoiled) throws Stopped {
        LoadOutcome last =
                unspoiled(test, lasting(pps, method.trial()), outcome -> spoiled.accept(trial(pps, outcome, false)));
        return trial(pps, last, true);
    }

    /** A last attempt that the generator held back, and that lost nothing, passes at the rate that was in fact sent. */
    private Trial trial(double pps, LoadOutcome outcome, boolean last) {
        LoadResult result = outcome.result();
        Limit limit = limit(outcome, method.lossTolerancePercent());
        boolean lowerBound = last && limit == Limit.GENERATOR && result.lossPercent() <= method.lossTolerancePercent();
        return new Trial(
                100 * pps / linePps,
                pps / 1e6,
                result.mpps(),
                result.sent(),
                result.expected(),
                result.lost(),
                result.leaked(),
                result.lossPercent(),
                limit,
                (limit == Limit.NONE || lowerBound) && result.expected() > result.lost());
    }

    private static Limit limit(LoadOutcome outcome, double tolerancePercent) {
        if (outcome.result().lossPercent() <= tolerancePercent) {
            return outcome.sendLimit();
        }
        return outcome.result().wronglyDenied() > 0 ? Limit.DEVICE : outcome.lossLimit();
    }

    /** Section 26.2. */
    private void measureLatency(int percent, int repeats) throws Stopped {
        double pps = throughputPps * percent / 100;
        Latencies all = new Latencies();
        Latencies transits = new Latencies();
        double sumOfMpps = 0;
        double sumOfLoss = 0;
        int position = latency.size();
        for (int done = 1; done <= repeats; done++) {
            LoadOutcome outcome = unspoiled(Test.LATENCY, lasting(pps, method.latencyTrial()), spoiled -> {});
            transits.add(outcome.transits());
            all.add(outcome.latencies());
            sumOfMpps += outcome.result().mpps();
            sumOfLoss += outcome.result().lossPercent();
            latency.subList(position, latency.size()).clear();
            latency.add(
                    new LatencyAtLoad(percent, sumOfMpps / done, sumOfLoss / done, all.summary(), transits.summary()));
        }
    }

    /** Section 26.4. A burst that was not sent at the highest rate was not back to back, and fails. */
    private long searchLongestBurst() throws Stopped {
        long passed = 0;
        long failed = Math.max(1, (long) (topPps * method.longestBurstSeconds())) + 1;
        long length = failed - 1;
        while (failed - passed > Math.max(1, (double) passed * method.resolution())) {
            Load burst = Load.ofFrames(OptionalDouble.of(topPps), length, method.drain());
            Limit limit = limit(unspoiled(Test.BACK_TO_BACK, burst, spoiled -> {}), 0);
            if (limit == Limit.NONE) {
                passed = length;
            } else {
                failed = length;
                burstLimit = limit;
            }
            long between = (long) Math.sqrt((double) Math.max(1, passed) * (double) failed);
            length = Math.max(passed + 1, Math.min(failed - 1, between));
        }
        return passed;
    }

    private Load lasting(double pps, Duration duration) {
        return Load.lasting(OptionalDouble.of(pps), duration, method.drain());
    }

    boolean hasTrials() {
        return !search.isEmpty();
    }

    SizeResult result() {
        double frameBytes = frames.meanBytes();
        Throughput throughput = new Throughput(
                throughputPps / 1e6,
                LineRate.gbpsL1(throughputPps / 1e6, frameBytes),
                LineRate.gbpsL2(throughputPps / 1e6, frameBytes),
                100 * throughputPps / linePps,
                throughputLimit,
                searched);
        return new SizeResult(
                frames.layout().size().name(),
                frameBytes,
                linePps / 1e6,
                throughput,
                search,
                lossCurve,
                latency,
                backToBack());
    }

    private @Nullable BackToBack backToBack() {
        if (longestBursts.isEmpty()) {
            return null;
        }
        double mean =
                longestBursts.stream().mapToLong(Long::longValue).average().orElseThrow();
        double squares = longestBursts.stream()
                .mapToDouble(length -> Math.pow(length.doubleValue() - mean, 2))
                .sum();
        int repeats = longestBursts.size();
        return new BackToBack(mean, Math.sqrt(squares / Math.max(1, repeats - 1)), repeats, burstLimit);
    }
}
