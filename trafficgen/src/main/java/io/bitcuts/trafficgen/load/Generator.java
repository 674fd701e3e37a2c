package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.rules.InputException;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Frames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs loads, one after another, from the first of some ports to the last. */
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

    /** The most of these frames that the line carries in a second. */
    public double linePps(Frames frames) {
        return LineRate.pps(setup.lineGbps() * 1e9, frames.meanBytes());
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
        Schedule schedule = new Schedule(load, linePps(frames));
        Map<String, Long> before = portCounters();
        LoadMonitor run = send(frames, load, schedule, intervals);
        Map<String, Long> risen = portCounters();
        risen.replaceAll((name, count) -> count - before.getOrDefault(name, 0L));
        return new Assessment(run, load, schedule, frames, risen).outcome(setup);
    }

    /** Runs a load for its effect alone. */
    public void exercise(Frames frames, Load load, Consumer<Interval> intervals) {
        send(frames, load, new Schedule(load, linePps(frames)), intervals);
    }

    /** Sends nothing for a while, and throws away what arrives. */
    public void rest(Frames frames, Duration time) {
        exercise(frames, Load.ofFrames(OptionalDouble.empty(), 0, time), interval -> {});
    }

    private LoadMonitor send(Frames frames, Load load, Schedule schedule, Consumer<Interval> intervals) {
        checkFits(frames.maxLength() + FrameSize.FCS_BYTES);
        List<FrameCycle> cycles = frames.cycles();
        List<Sender> senders = new ArrayList<>();
        for (FrameCycle cycle : cycles) {
            PortQueue queue = ports.getFirst().queue(senders.size());
            senders.add(new Sender(cycle, queue, schedule, senders.size(), cycles.size(), nextSequence));
        }
        // A rule that forwards to a numbered port may send its frames back out of the one that they came in by.
        int firstHeard = cycles.getFirst().traffic().forwardsByNumber() ? 0 : ports.size() - 1;
        List<Receiver> receivers = new ArrayList<>();
        List<TxRxLoop> lanes = new ArrayList<>();
        for (Sender sender : senders) {
            int index = lanes.size();
            List<PortQueue> queues =
                    ports.stream().map(port -> port.queue(index)).toList();
            receivers.add(new Receiver(senders));
            lanes.add(new TxRxLoop(
                    sender,
                    receivers.getLast(),
                    queues.subList(firstHeard, queues.size()),
                    queues.subList(0, firstHeard),
                    driver.clock()));
        }
        LoadMonitor run = new LoadMonitor(senders, receivers, lanes, load.drainNs(), intervalNs, stopWanted, intervals);
        run.complete(driver);
        nextSequence += (int) LoadMonitor.max(senders, Sender::stamped);
        return run;
    }

    private Map<String, Long> portCounters() {
        Map<String, Long> sums = new TreeMap<>();
        ports.forEach(port -> port.deviceCounters().forEach((name, count) -> sums.merge(name, count, Long::sum)));
        return sums;
    }
}
