package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.port.Port;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.policy.Policy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.agrona.concurrent.SystemNanoClock;
import org.jspecify.annotations.Nullable;

/**
 * The running workers. Call {@link #warmUp}, open the ports, {@link #start}; at the end {@link #close} this, then the
 * ports, then the policy. Any thread may call any method.
 */
public final class Engine implements AutoCloseable {
    private static final Duration STOP_TIME = WorkerThread.DRAIN_TIME.plusSeconds(9);
    private static final long POLL_NS = 20_000;
    private static final long SPIN_NS = 100_000;
    private static final int GAP_BYTES = 128;

    private final List<WorkerThread> threads = new ArrayList<>();
    private final List<byte[]> gaps = new ArrayList<>();
    private final Directions<RuleCounters> ruleCounters;
    private final boolean countRules;
    private final Histogram stallsNs = CycleMeter.emptyHistogram();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Object swapLock = new Object();
    private volatile boolean abandoned;
    private boolean tapped;

    private Engine(int workers, boolean countRules) {
        this.ruleCounters = Directions.each(_ -> new RuleCounters(workers));
        this.countRules = countRules;
    }

    /**
     * Runs the whole path on made-up frames, some drawn from these rules, until the JIT has compiled it. It takes a
     * few seconds. Call it from a thread that is not pinned.
     */
    public static void warmUp(Policy policy, RuleSet rules, EngineOptions options) {
        warmUp(policy, rules, options, () -> {}, () -> false);
    }

    /** @param midway warms other code up, at a point where lookups are quick and the workers can still follow it */
    public static void warmUp(
            Policy policy, RuleSet rules, EngineOptions options, Runnable midway, BooleanSupplier cancelled) {
        WarmUp.run(policy, rules, options, midway, cancelled);
    }

    /** Runs a warm-up while the workers forward at what speed they can. Their stalls count from its end. */
    public void whileWarmingUp(Runnable warmUp) {
        threads.forEach(WorkerThread::beginWarmUp);
        warmUp.run();
        threads.forEach(WorkerThread::endWarmUp);
        synchronized (this) {
            threads.forEach(thread -> thread.worker().meter().drainStallsInto(stallsNs));
            stallsNs.reset();
        }
    }

    /** Starts workers with one policy for both directions. */
    public static Engine start(
            List<Port> ports,
            List<Integer> cpus,
            Policy policy,
            int highestRule,
            EngineOptions options,
            Consumer<Throwable> onFailure) {
        return start(ports, cpus, Directions.both(new WorkerRules(policy, highestRule)), options, onFailure);
    }

    /**
     * Starts a worker on each CPU, and returns once all are polling.
     *
     * @param ports opened for as many workers as there are CPUs; {@code forward:N} counts them from 0
     * @param onFailure told once, on the dying thread, of what killed a worker; it should only wake another thread
     */
    public static Engine start(
            List<Port> ports,
            List<Integer> cpus,
            Directions<WorkerRules> rules,
            EngineOptions options,
            Consumer<Throwable> onFailure) {
        Engine engine = new Engine(cpus.size(), options.countRules());
        List<Directions<Assignment>> assignments = engine.assignments(rules, cpus.size());
        Consumer<Throwable> onFirstFailure = cause -> {
            if (engine.failure.compareAndSet(null, cause)) {
                onFailure.accept(cause);
            }
        };
        for (int index = 0; index < cpus.size(); index++) {
            engine.leaveGap();
            Worker worker = new Worker(index, ports, assignments.get(index), options, SystemNanoClock.INSTANCE);
            engine.threads.add(new WorkerThread(worker, cpus.get(index), options, onFirstFailure));
        }
        engine.leaveGap();
        try {
            engine.threads.stream().map(WorkerThread::start).toList().forEach(CompletableFuture::join);
        } catch (CompletionException notPinned) {
            engine.close();
            throw notPinned.getCause() instanceof HostException lack ? lack : notPinned;
        }
        return engine;
    }

    /** Collectors keep neighbours in order, so a live gap keeps what a worker writes off other workers' cache lines. */
    private void leaveGap() {
        gaps.add(new byte[GAP_BYTES]);
    }

    /** Changes both directions at once. On return every worker has passed a burst boundary, so old policies may be freed. */
    public void swap(Directions<WorkerRules> rules) {
        synchronized (swapLock) {
            List<Directions<Assignment>> assignments = assignments(rules, threads.size());
            for (int index = 0; index < threads.size(); index++) {
                threads.get(index).worker().assign(assignments.get(index));
            }
            long startNs = System.nanoTime();
            for (WorkerThread thread : threads) {
                while (thread.isAlive() && !thread.worker().upToDate()) {
                    if (abandoned) {
                        throw stuck();
                    }
                    // A burst takes microseconds, and a thread that has slept may wait milliseconds for its CPU.
                    if (System.nanoTime() - startNs > SPIN_NS) {
                        LockSupport.parkNanos(POLL_NS);
                    }
                }
            }
            ruleCounters.distinct().forEach(RuleCounters::retireOutgrown);
        }
    }

    private List<Directions<Assignment>> assignments(Directions<WorkerRules> rules, int workers) {
        List<Assignment> forward = assignments(rules.forward(), ruleCounters.forward(), workers);
        List<Assignment> reverse =
                rules.shared() ? forward : assignments(rules.reverse(), ruleCounters.reverse(), workers);
        return IntStream.range(0, workers)
                .mapToObj(worker -> new Directions<>(forward.get(worker), reverse.get(worker), rules.shared()))
                .toList();
    }

    private List<Assignment> assignments(WorkerRules rules, RuleCounters counters, int workers) {
        if (!countRules) {
            return Collections.nCopies(workers, new Assignment(rules.policy(), null));
        }
        return counters.forWorkers(rules.highestRule()).stream()
                .map(ofWorker -> new Assignment(rules.policy(), ofWorker))
                .toList();
    }

    /** While the directions share their rules, the forward counters count for both. */
    public RuleCounters ruleCounters(Direction direction) {
        return ruleCounters.get(direction);
    }

    /** Gives each worker a tap, until {@link #removeTaps}. */
    public synchronized List<FrameTap> addTaps(Supplier<FrameTap> newTap) {
        if (tapped) {
            throw new InputException("another capture is running, and there is one at a time");
        }
        List<FrameTap> taps = Stream.generate(newTap).limit(threads.size()).toList();
        for (int index = 0; index < taps.size(); index++) {
            threads.get(index).worker().tap(taps.get(index));
        }
        tapped = true;
        return taps;
    }

    public synchronized void removeTaps() {
        threads.forEach(thread -> thread.worker().tap(null));
        tapped = false;
    }

    /** Also works after {@link #close}, when it gives the final totals. */
    public synchronized Snapshot snapshot() {
        threads.forEach(thread -> thread.worker().meter().drainStallsInto(stallsNs));
        List<Snapshot.OfWorker> workers =
                threads.stream().map(WorkerThread::snapshot).toList();
        Directions<Counts> total = Directions.each(direction -> workers.stream()
                .map(worker -> worker.directions().get(direction))
                .reduce(Counts::plus)
                .orElseThrow());
        return new Snapshot(System.nanoTime(), total, activeSeconds(), workers, stallsNs.copy());
    }

    private double activeSeconds() {
        List<CycleMeter> active = threads.stream()
                .map(thread -> thread.worker().meter())
                .filter(meter -> meter.firstFrameNs() != CycleMeter.NEVER)
                .toList();
        long firstNs = active.stream().mapToLong(CycleMeter::firstFrameNs).min().orElse(0);
        long lastNs = active.stream().mapToLong(CycleMeter::lastFrameNs).max().orElse(0);
        return (lastNs - firstNs) / 1e9;
    }

    /** Whether every port is a finite source, such as a capture, and all their frames have been dealt with. */
    public boolean exhausted() {
        return threads.stream().allMatch(thread -> thread.worker().exhausted());
    }

    /** What killed a worker, or null. */
    public @Nullable Throwable failure() {
        return failure.get();
    }

    /**
     * Drains and stops: workers take what their queues already hold and see it out, for a second at most.
     *
     * @throws HostException if a worker is stuck in a port; its ports and policy must then stay open
     */
    @Override
    public void close() {
        threads.forEach(WorkerThread::requestStop);
        long startNs = System.nanoTime();
        while (threads.stream().anyMatch(WorkerThread::isAlive)) {
            if (abandoned || System.nanoTime() - startNs > STOP_TIME.toNanos()) {
                abandoned = true;
                throw stuck();
            }
            LockSupport.parkNanos(10 * POLL_NS);
        }
    }

    private static HostException stuck() {
        return new HostException("a worker did not stop within " + STOP_TIME.toSeconds() + " s; a port is blocking it");
    }
}
