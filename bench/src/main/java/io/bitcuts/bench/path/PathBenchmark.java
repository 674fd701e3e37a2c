package io.bitcuts.bench.path;

import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.dataplane.worker.Snapshot;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.trace.Traces;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.leaves.BatchScan;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Measures workers on the replay port, under bad-case traffic. {@code scripts/benchmarks/worker-path} runs it. */
public final class PathBenchmark {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration ROUND_TIME = Duration.ofMillis(80);
    private static final int ROUNDS = 15;

    private final RuleSet rules;
    private final CompiledPolicy policy;
    private final List<Key> keys;
    private final List<byte[]> frames;
    private final int[] verdicts;
    private long allocatedBytes;
    private long received;
    private long wrongVerdicts;

    private PathBenchmark(Path file) {
        rules = RuleFiles.read(file, ReadOptions.DEFAULTS);
        policy = CompiledPolicy.compile(
                rules, Algorithm.BITCUTS, BuildOptions.DEFAULTS.withAllocator(HugePages::allocate));
        keys = new ArrayList<>(BadCase.of(policy, 1).keys());
        Collections.shuffle(keys, new Random(1));
        frames = keys.stream().map(SampleFrames::plain).toList();
        verdicts = BatchScan.verdicts(rules, keys);
    }

    /** Takes {@code rate} or {@code full}, a rule file, and a file to write the headers to as a trace. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        PathBenchmark benchmark = new PathBenchmark(Path.of(arguments[1]));
        Files.write(
                Path.of(arguments[2]), benchmark.keys.stream().map(Traces::line).toList());
        benchmark.run(arguments[0].equals("full"));
        System.exit(benchmark.wrongVerdicts == 0 ? 0 : 1);
    }

    private void run(boolean full) throws InterruptedException {
        long startNs = System.nanoTime();
        Engine.warmUp(policy, rules, EngineOptions.DEFAULTS);
        print("warm-up: %.2f s", (System.nanoTime() - startNs) / 1e9);
        List<Integer> one = CpuList.defaultForDataplane();
        double firstSecond = mpps(one, EngineOptions.DEFAULTS, SECOND);
        double steady = mpps(one, EngineOptions.DEFAULTS, SECOND);
        print("whole path: %.1f Mpps on %d headers", steady, keys.size());
        print("first second: %.2f of that", firstSecond / steady);
        if (full) {
            compareEngines(one);
            printStages();
        }
        print("allocated: %d bytes in %d frames", allocatedBytes, received);
        print("wrong verdicts: %d", wrongVerdicts);
    }

    private void compareEngines(List<Integer> one) throws InterruptedException {
        List<Integer> allowed = Affinity.allowedCpus();
        List<Integer> two = allowed.subList(Math.max(0, allowed.size() - 2), allowed.size());
        double[] counting = new double[ROUNDS];
        double[] scaling = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            double uncounted = mpps(one, EngineOptions.DEFAULTS.withCountRules(false), ROUND_TIME);
            double single = mpps(one, EngineOptions.DEFAULTS, ROUND_TIME);
            counting[round] = 1 - single / uncounted;
            scaling[round] = mpps(two, EngineOptions.DEFAULTS, ROUND_TIME) / single;
        }
        print("counting by rule: costs %.1f%% of the rate", 100 * StageTimer.median(counting));
        print("%d workers: %.2f times one", two.size(), StageTimer.median(scaling));
    }

    private void printStages() {
        StageTimer timer = new StageTimer(port(1), policy, rules.rules().size());
        // The first pass compiles the timer's own code.
        timer.measure();
        double cyclesPerNs = timer.cyclesPerNs();
        print("stages, per frame at %.2f GHz:", cyclesPerNs);
        timer.measure().forEach((stage, ns) -> print("  %-17s %5.2f ns %5.1f cycles", stage, ns, ns * cyclesPerNs));
    }

    private double mpps(List<Integer> cpus, EngineOptions options, Duration duration) throws InterruptedException {
        ReplayPort port = port(cpus.size());
        Engine engine =
                Engine.start(List.of(port), cpus, policy, rules.rules().size(), options, Throwable::printStackTrace);
        try (engine) {
            Thread.sleep(duration);
            Snapshot running = engine.snapshot();
            allocatedBytes += running.allocatedBytes();
            received += running.total().received();
        }
        Snapshot end = engine.snapshot();
        wrongVerdicts += port.wrongVerdicts();
        return end.total().received() / end.activeSeconds() / 1e6;
    }

    private ReplayPort port(int workers) {
        return ReplayPort.checking(
                "bad-case", frames, frame -> Verdict.action(verdicts[frame]).passes(), workers);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
