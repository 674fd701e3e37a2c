package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Segments;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Gets the packet path compiled before anything is measured, without a frame on the real link. */
public final class GeneratorWarmUp {
    private static final Duration LOAD = Duration.ofMillis(20);
    private static final Duration DRAIN = Duration.ofMillis(1);
    private static final long PATIENCE_NS =
            JitWatch.patience(Duration.ofSeconds(3)).toNanos();
    private static final long INTERVAL_NS = 5_000_000;
    private static final int LEAST_EXCHANGES = 24;
    private static final long PRIMING_NS = 100_000_000;
    /** One rate that leaves the sender idle between frames, and one that it cannot keep up with. */
    private static final double[] PACED_PPS = {1e6, 1e9};

    private GeneratorWarmUp() {}

    /**
     * Runs every kind of load over a {@link LoopbackPort}, until the JIT has nothing left to do.
     *
     * @param intervals a silent twin of what takes the real intervals, whose first run would compete for the CPUs
     */
    public static void compile(
            Frames frames, Driver driver, Setup setup, BooleanSupplier stopWanted, Consumer<Interval> intervals) {
        LoopbackPort port = new LoopbackPort(frames.threads());
        Generator generator = new Generator(List.of(port), port.reflecting(driver), setup, stopWanted, INTERVAL_NS);
        List<Load> loads = new ArrayList<>(List.of(Load.lasting(OptionalDouble.empty(), LOAD, DRAIN)));
        for (double pps : PACED_PPS) {
            loads.add(Load.lasting(OptionalDouble.of(pps), LOAD, DRAIN).withRamp(DRAIN));
        }
        JitWatch jit = new JitWatch();
        long startNs = driver.clock().nanoTime();
        int quietLoads = 0;
        for (int round = 0; quietLoads < loads.size() && driver.clock().nanoTime() - startNs < PATIENCE_NS; round++) {
            if (stopWanted.getAsBoolean()) {
                return;
            }
            port.behave(round + round / loads.size());
            generator.exercise(frames, loads.get(round % loads.size()), intervals);
            boolean triedAll = round >= loads.size() * LoopbackPort.BEHAVIOURS;
            quietLoads = triedAll && !jit.compiling() ? quietLoads + 1 : 0;
        }
    }

    /** The same for handshakes. */
    static void compile(Segments segments, Driver driver) {
        LoopbackPort port = new LoopbackPort(1);
        JitWatch jit = new JitWatch();
        long startNs = driver.clock().nanoTime();
        for (int round = 0; round < LEAST_EXCHANGES || jit.compiling(); round++) {
            if (driver.clock().nanoTime() - startNs > PATIENCE_NS) {
                return;
            }
            port.behave(round);
            Exchange exchange = new Exchange(segments, List.of(port), 1, 2, DRAIN.toNanos(), driver.clock());
            port.reflecting(driver).run(List.of(exchange), exchange::start, exchange::done);
        }
    }

    /** Calls the real ports with nothing to send, which links their code and throws away frames from before. */
    public static void prime(List<Port> ports, int senders, Driver driver) {
        List<Runnable> cycles = new ArrayList<>();
        for (int sender = 0; sender < senders; sender++) {
            FrameBurst burst = new FrameBurst();
            int index = sender;
            PortQueue[] queues = ports.stream().map(port -> port.queue(index)).toArray(PortQueue[]::new);
            cycles.add(() -> {
                for (PortQueue queue : queues) {
                    burst.size(0);
                    queue.transmit(burst, 0);
                    queue.flush();
                    queue.receive(burst);
                }
            });
        }
        long startNs = driver.clock().nanoTime();
        driver.run(cycles, () -> {}, () -> driver.clock().nanoTime() - startNs > PRIMING_NS);
    }
}
