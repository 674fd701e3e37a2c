package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.rules.InputException;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Segments;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs loads, one after another, from the first of some ports to the last, or both ways. */
public final class Generator {
    private static final long SECOND_NS = 1_000_000_000;

    private final List<Port> ports;
    private final Driver driver;
    private final Setup setup;
    private final BooleanSupplier stopWanted;
    private final long intervalNs;
    /** Sequence numbers run on from load to load, so that a straggler is never taken for a frame of the next one. */
    private int nextSequence;

    /** Once {@code stopWanted} is true, a load stops sending, drains and gives its result. */
    public Generator(List<Port> ports, Driver driver, Setup setup, BooleanSupplier stopWanted) {
        this(ports, driver, setup, stopWanted, SECOND_NS);
    }

    Generator(List<Port> ports, Driver driver, Setup setup, BooleanSupplier stopWanted, long intervalNs) {
        this.ports = ports;
        this.driver = driver;
        this.setup = setup;
        this.stopWanted = stopWanted;
        this.intervalNs = intervalNs;
    }

    public Setup setup() {
        return setup;
    }

    public boolean stopWanted() {
        return stopWanted.getAsBoolean();
    }

    /** The most of these frames that the line carries in a second, in all the directions used. */
    public double linePps(Frames frames) {
        return LineRate.pps(setup.capacityGbps() * 1e9, frames.meanBytes());
    }

    /** Refuses a frame that the sending port cannot take. */
    public void checkFits(int frameBytes) {
        int mostBytes = ports.getFirst().maxFrameBytes() + FrameSize.FCS_BYTES;
        if (frameBytes > mostBytes) {
            throw new InputException("frames of " + frameBytes + " bytes do not fit "
                    + ports.getFirst().description() + ", which takes up to " + mostBytes);
        }
    }

    public LoadOutcome run(Frames frames, Load load, Consumer<Interval> intervals) {
        return run(frames, load, intervals, null);
    }

    /** Runs a load, which may be the data of connections that were opened for it. */
    public LoadOutcome run(
            Frames frames, Load load, Consumer<Interval> intervals, @Nullable ConnectionsResult connections) {
        Schedule schedule = schedule(frames, load);
        Map<String, Long> before = portCounters();
        long unsentBefore = LoadMonitor.sum(ports, Port::unsent);
        LoadMonitor run = send(frames, load, schedule, intervals);
        Map<String, Long> risen = portCounters();
        risen.replaceAll((name, count) -> count - before.getOrDefault(name, 0L));
        long stranded = Math.max(0, LoadMonitor.sum(ports, Port::unsent) - unsentBefore);
        return new Assessment(run, load, schedule, frames, risen, stranded).outcome(setup, connections);
    }

    /** Runs a load for its effect alone. */
    public void exercise(Frames frames, Load load, Consumer<Interval> intervals) {
        send(frames, load, schedule(frames, load), intervals);
    }

    /** Sends nothing for a while, and throws away what arrives. */
    public void rest(Frames frames, Duration time) {
        exercise(frames, Load.ofFrames(OptionalDouble.empty(), 0, time), interval -> {});
    }

    Driver driver() {
        return driver;
    }

    Exchange exchange(Segments segments, int attempts, Duration patience, BooleanSupplier stop) {
        Exchange exchange =
                new Exchange(segments, ports, setup.cores().size(), attempts, patience.toNanos(), driver.clock());
        driver.run(List.of(exchange), exchange::start, () -> exchange.done() || stop.getAsBoolean());
        return exchange;
    }

    private Schedule schedule(Frames frames, Load load) {
        return new Schedule(load, linePps(frames), ports.getFirst().lossless());
    }

    private LoadMonitor send(Frames frames, Load load, Schedule schedule, Consumer<Interval> intervals) {
        checkFits(frames.maxLength() + FrameSize.FCS_BYTES);
        int threads = frames.threads();
        List<Sender> senders = new ArrayList<>();
        for (FrameCycle cycle : frames.cycles()) {
            int index = senders.size();
            PortQueue queue = (index < threads ? ports.getFirst() : ports.getLast()).queue(index % threads);
            senders.add(
                    new Sender(cycle, queue, schedule, index, frames.cycles().size(), nextSequence));
        }
        // A rule that forwards to a numbered port may send its frames back out of the one that they came in by.
        int firstHeard = frames.forwardsByNumber() ? 0 : ports.size() - 1;
        if (frames.directions() > 1 && firstHeard < ports.size() - 1) {
            throw new InputException("rules that forward to numbered ports cannot be measured in both directions");
        }
        List<Receiver> receivers = new ArrayList<>();
        List<TxRxLoop> loops = new ArrayList<>();
        for (int index = 0; index < senders.size(); index++) {
            int thread = index % threads;
            List<PortQueue> queues =
                    ports.stream().map(port -> port.queue(thread)).toList();
            List<PortQueue> heard = index < threads ? queues.subList(firstHeard, queues.size()) : queues.subList(0, 1);
            List<PortQueue> ignored = frames.directions() > 1 ? List.of() : queues.subList(0, firstHeard);
            receivers.add(new Receiver(senders.subList(index - thread, index - thread + threads)));
            loops.add(new TxRxLoop(senders.get(index), receivers.getLast(), heard, ignored, driver.clock()));
        }
        List<PortQueue> links = ports.stream().map(port -> port.queue(0)).toList();
        LoadMonitor run =
                new LoadMonitor(senders, receivers, loops, links, load.drainNs(), intervalNs, stopWanted, intervals);
        run.complete(driver, threads);
        nextSequence += (int) LoadMonitor.max(senders, Sender::stamped);
        return run;
    }

    private Map<String, Long> portCounters() {
        Map<String, Long> sums = new TreeMap<>();
        ports.forEach(port -> port.deviceCounters().forEach((name, count) -> sums.merge(name, count, Long::sum)));
        return sums;
    }
}
