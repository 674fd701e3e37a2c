package io.bitcuts.dataplane.worker;

import com.sun.management.ThreadMXBean;
import io.bitcuts.shim.Affinity;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** Runs a worker on its CPU. Agrona's runner would carry on after an exception; here the first one ends the worker. */
final class WorkerThread {
    /** How long a stopping worker may take to empty its queues and see its frames out. */
    static final Duration DRAIN_TIME = Duration.ofSeconds(1);

    /** More than empties any receive queue, yet soon over when the traffic goes on. */
    private static final int DRAIN_BURSTS = 1024;

    private static final long DRAIN_RECEIVE_NS = DRAIN_TIME.toNanos() / 4;
    private static final int IDLE_SPINS = 200;
    private static final int YIELDS_BEFORE_SLEEP = 2_000;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Worker worker;
    private final int cpu;
    private final IdleStrategy usualIdle;
    private volatile IdleStrategy idle;
    private final Consumer<Throwable> onFailure;
    private final Thread thread;
    private final CompletableFuture<Void> pinned = new CompletableFuture<>();

    private volatile boolean running = true;
    private volatile long allocatedAtStart = Long.MAX_VALUE;
    private volatile long allocatedAtEnd;

    WorkerThread(Worker worker, int cpu, EngineOptions options, Consumer<Throwable> onFailure) {
        this.worker = worker;
        this.cpu = cpu;
        this.usualIdle = idleStrategy(options);
        this.idle = usualIdle;
        this.onFailure = onFailure;
        this.thread = Thread.ofPlatform().name(worker.roleName()).daemon().unstarted(this::run);
    }

    /** Even a worker that never sleeps yields when idle, which costs little and lets it share a core. */
    static IdleStrategy idleStrategy(EngineOptions options) {
        return idleStrategy(IDLE_SPINS, options.idleBackoff() ? YIELDS_BEFORE_SLEEP : Long.MAX_VALUE);
    }

    private static IdleStrategy idleStrategy(long spins, long yields) {
        return new BackoffIdleStrategy(
                spins, yields, TimeUnit.MICROSECONDS.toNanos(10), TimeUnit.MILLISECONDS.toNanos(1));
    }

    /** The future completes once the thread is on its CPU, or has failed to get there. */
    CompletableFuture<Void> start() {
        thread.start();
        return pinned;
    }

    private void run() {
        try {
            Affinity.pinCurrentThread(cpu);
        } catch (RuntimeException | Error failure) {
            pinned.completeExceptionally(failure);
            return;
        }
        try {
            work();
        } catch (RuntimeException | Error failure) {
            onFailure.accept(failure);
        }
    }

    private void work() {
        try {
            pinned.complete(null);
            allocatedAtStart = THREADS.getCurrentThreadAllocatedBytes();
            worker.onStart();
            while (running) {
                idle.idle(worker.doWork());
            }
            drain();
        } finally {
            worker.onClose();
            allocatedAtEnd = THREADS.getCurrentThreadAllocatedBytes();
        }
    }

    private void drain() {
        long startNs = System.nanoTime();
        int bursts = 0;
        long elapsedNs;
        do {
            int moved = worker.doWork();
            elapsedNs = System.nanoTime() - startNs;
            bursts += Integer.signum(moved);
            if (bursts >= DRAIN_BURSTS || elapsedNs >= DRAIN_RECEIVE_NS) {
                worker.stopReceiving();
            }
            idle.idle(moved);
        } while (!worker.settled() && elapsedNs < DRAIN_TIME.toNanos());
    }

    /** Empty polls would take the compiler's CPU, and teach it that frames are rare. */
    void beginWarmUp() {
        idle = idleStrategy(0, 0);
    }

    /** Vector code allocates until it is compiled, which says nothing of the time after. */
    void endWarmUp() {
        idle = usualIdle;
        allocatedAtStart = Math.max(0, THREADS.getThreadAllocatedBytes(thread.threadId()));
    }

    void requestStop() {
        running = false;
    }

    boolean isAlive() {
        return thread.isAlive();
    }

    Worker worker() {
        return worker;
    }

    Snapshot.OfWorker snapshot() {
        CycleMeter meter = worker.meter();
        // The bean has no figure for a thread that has ended.
        long allocated = Math.max(THREADS.getThreadAllocatedBytes(thread.threadId()), allocatedAtEnd);
        return new Snapshot.OfWorker(
                cpu, worker.counts(), meter.busyNs(), meter.runningNs(), Math.max(0, allocated - allocatedAtStart));
    }
}
