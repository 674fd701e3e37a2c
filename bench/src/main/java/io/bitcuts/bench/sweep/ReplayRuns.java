package io.bitcuts.bench.sweep;

import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.dataplane.connections.Connections;
import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.dataplane.worker.Snapshot;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.trafficgen.traffic.ExpectedVerdicts;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs the dataplane's workers in this process, on frames looped from memory. */
final class ReplayRuns implements Runs {
    private static final String LINK = "frames looped from memory, no generator";
    private static final Duration SETTLE_STEP = Duration.ofMillis(100);
    private static final long MOST_SETTLE_STEPS =
            JitWatch.patience(Duration.ofSeconds(3)).dividedBy(SETTLE_STEP);

    private final SweepPlan plan;
    private final CompiledPolicy policy;
    private boolean warm;

    ReplayRuns(SweepPlan plan, CompiledPolicy policy) {
        this.plan = plan;
        this.policy = policy;
    }

    @Override
    public Measured measure(Placement placement, TrafficSource source, Traffic traffic) {
        Policy deciding =
                traffic.expected().tracks() ? tracked(placement.workers().size()) : policy;
        if (!warm) {
            Engine.warmUp(deciding, policy.rules(), EngineOptions.DEFAULTS);
            warm = true;
        }
        ReplayPort port;
        double frameBytes;
        try (Arena arena = Arena.ofConfined()) {
            FrameCycle cycle = FrameCycle.of(traffic, FrameLayout.DEFAULTS.withSize(plan.size()), arena);
            // The port checks every frame's fate, so it is not given those that may go either way.
            int[] slots = IntStream.range(0, cycle.slots())
                    .filter(slot -> cycle.verdict(slot) != ExpectedVerdicts.UNKNOWABLE)
                    .toArray();
            if (slots.length == 0) {
                throw new InputException("every verdict of traffic " + traffic.name()
                        + " depends on a limit or a state, so replay can check none; use --port ring");
            }
            List<byte[]> frames = Arrays.stream(slots).mapToObj(cycle::frame).toList();
            port = ReplayPort.checking(
                    traffic.name(),
                    frames,
                    index -> cycle.passCount(slots[index]) == 1,
                    placement.workers().size());
            frameBytes = cycle.meanFrameBytes();
        }
        CompletableFuture<Boolean> death = new CompletableFuture<>();
        int highestRule = policy.rules().rules().size();
        Snapshot before;
        Snapshot after;
        try (Engine engine = Engine.start(
                List.of(port),
                placement.workers(),
                deciding,
                highestRule,
                EngineOptions.DEFAULTS,
                death::completeExceptionally)) {
            settle(death);
            before = engine.snapshot();
            pause(plan.trials().duration(), death);
            after = engine.snapshot();
        }
        long frames = after.total().received() - before.total().received();
        double mpps = frames * 1e3 / (after.takenNs() - before.takenNs());
        return new Measured(mpps, frameBytes, frames, port.wrongVerdicts(), 0, false, LINK, null, null);
    }

    private Policy tracked(int workers) {
        TrackingOptions options = new TrackingOptions(plan.stateful(), TrackingOptions.DEFAULT_CONNECTIONS, Map.of());
        return TrackedRules.of(new Connections(options, workers), policy, policy.rules());
    }

    /** New traffic can take a branch that sends code back to the JIT. */
    private static void settle(CompletableFuture<Boolean> death) {
        JitWatch jit = new JitWatch();
        for (int step = 0; step < MOST_SETTLE_STEPS && !jit.quiet(); step++) {
            pause(SETTLE_STEP, death);
        }
    }

    /** Throws at once what kills a worker meanwhile. */
    private static void pause(Duration time, CompletableFuture<Boolean> death) {
        death.copy()
                .completeOnTimeout(false, time.toNanos(), TimeUnit.NANOSECONDS)
                .join();
    }

    @Override
    public void close() {}
}
