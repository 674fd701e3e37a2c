package io.bitcuts.bench.path;

import io.bitcuts.dataplane.worker.Assignment;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.dataplane.worker.FrameClassifier;
import io.bitcuts.dataplane.worker.FrameCounters;
import io.bitcuts.dataplane.worker.Worker;
import io.bitcuts.dataplane.worker.WorkerRuleCounters;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.SystemNanoClock;

/**
 * Times the stages of a worker's path. A stage alone would have the caches to itself, so ever longer beginnings of the
 * path run in alternating rounds, and a stage costs what it adds to the one before.
 */
final class StageTimer {
    private static final long SLICE_NS = 4_000_000;
    private static final int SLICES = 41;
    private static final int BURSTS_PER_LOOK = 32;
    private static final int MULTIPLY_CYCLES = 3;

    private final Map<String, Runnable> beginnings = new LinkedHashMap<>();
    private long product = 3;

    StageTimer(Port port, Policy policy, int highestRule) {
        PortQueue queue = port.queue(0);
        FrameBurst frames = new FrameBurst();
        int[] verdicts = new int[FrameBurst.CAPACITY];
        BurstParser parser = new BurstParser();
        FrameClassifier classifier = new FrameClassifier(EngineOptions.DEFAULTS, new FrameCounters());
        beginnings.put("receive", () -> queue.receive(frames));
        beginnings.put("parse", () -> {
            queue.receive(frames);
            parser.parse(frames, false);
        });
        beginnings.put("classify", () -> {
            queue.receive(frames);
            classifier.classify(policy, frames, false, verdicts);
        });
        beginnings.put("act and transmit", worker(port, new Assignment(policy, null))::doWork);
        beginnings.put(
                "count by rule", worker(port, new Assignment(policy, new WorkerRuleCounters(highestRule + 1)))::doWork);
    }

    static Worker worker(Port port, Assignment rules) {
        Worker worker =
                new Worker(0, List.of(port), Directions.both(rules), EngineOptions.DEFAULTS, SystemNanoClock.INSTANCE);
        worker.onStart();
        return worker;
    }

    /** Each stage's nanoseconds per frame, in the order of the path. */
    Map<String, Double> measure() {
        List<String> stages = List.copyOf(beginnings.keySet());
        double[][] samples = new double[stages.size()][SLICES];
        for (int slice = 0; slice < SLICES; slice++) {
            int stage = 0;
            for (Runnable beginning : beginnings.values()) {
                samples[stage++][slice] = nsPerFrame(beginning);
            }
        }
        Map<String, Double> costs = new LinkedHashMap<>();
        for (int stage = 0; stage < stages.size(); stage++) {
            costs.put(stages.get(stage), median(samples[stage]) - (stage == 0 ? 0 : median(samples[stage - 1])));
        }
        return costs;
    }

    static double nsPerFrame(Runnable burst) {
        long startNs = System.nanoTime();
        long bursts = 0;
        long elapsedNs;
        do {
            for (int count = 0; count < BURSTS_PER_LOOK; count++) {
                burst.run();
            }
            bursts += BURSTS_PER_LOOK;
            elapsedNs = System.nanoTime() - startNs;
        } while (elapsedNs < SLICE_NS);
        return (double) elapsedNs / (bursts * FrameBurst.CAPACITY);
    }

    /** The core's real clock rate, from a chain of multiplications, each of which waits for the last. */
    double cyclesPerNs() {
        int steps = 1_000_000;
        double[] samples = new double[SLICES];
        for (int slice = 0; slice < SLICES; slice++) {
            long startNs = System.nanoTime();
            long value = product;
            for (int step = 0; step < steps; step++) {
                value *= value;
            }
            product = value;
            samples[slice] = (double) steps * MULTIPLY_CYCLES / (System.nanoTime() - startNs);
        }
        return median(samples);
    }

    static double median(double[] samples) {
        return Arrays.stream(samples).sorted().toArray()[samples.length / 2];
    }
}
