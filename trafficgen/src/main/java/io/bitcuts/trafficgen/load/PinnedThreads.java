package io.bitcuts.trafficgen.load;

import io.bitcuts.shim.Affinity;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

/** A thread on each CPU, which polls without pause during a load. They outlast loads, since DPDK registers each. */
public final class PinnedThreads implements Driver, AutoCloseable {
    private static final long LOOK_EVERY_NS = 10_000_000;

    private final List<ExecutorService> threads = new ArrayList<>();
    private volatile boolean running;

    public PinnedThreads(List<Integer> cpus) {
        for (int cpu : cpus) {
            ExecutorService thread = Executors.newSingleThreadExecutor(
                    Thread.ofPlatform().name("sender-" + cpu).daemon().factory());
            threads.add(thread);
            await(CompletableFuture.runAsync(() -> Affinity.pinCurrentThread(cpu), thread));
        }
    }

    @Override
    public NanoClock clock() {
        return SystemNanoClock.INSTANCE;
    }

    @Override
    public void run(List<? extends Runnable> dutyCycles, Runnable start, BooleanSupplier finished) {
        Gate gate = new Gate(dutyCycles.size(), start);
        List<CompletableFuture<Void>> loops = new ArrayList<>();
        running = true;
        try {
            for (Runnable dutyCycle : dutyCycles) {
                loops.add(CompletableFuture.runAsync(() -> loop(dutyCycle, gate), threads.get(loops.size())));
            }
            while (loops.stream().noneMatch(CompletableFuture::isDone) && !(gate.open && finished.getAsBoolean())) {
                LockSupport.parkNanos(LOOK_EVERY_NS);
            }
        } finally {
            running = false;
            await(CompletableFuture.allOf(loops.toArray(CompletableFuture[]::new)));
        }
    }

    private void loop(Runnable dutyCycle, Gate gate) {
        gate.arrive();
        while (running && !gate.open) {
            Thread.onSpinWait();
        }
        while (running) {
            dutyCycle.run();
        }
    }

    private static void await(CompletableFuture<Void> task) {
        try {
            task.join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    @Override
    public void close() {
        threads.forEach(ExecutorService::shutdown);
    }

    /** The last thread to arrive starts the clock, so that no thread's wake-up counts as latency. */
    private static final class Gate {
        private final AtomicInteger missing;
        private final Runnable start;
        private volatile boolean open;

        Gate(int threads, Runnable start) {
            this.missing = new AtomicInteger(threads);
            this.start = start;
        }

        void arrive() {
            if (missing.decrementAndGet() == 0) {
                start.run();
                open = true;
            }
        }
    }
}
