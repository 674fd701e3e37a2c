package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Watches one load from outside its loops: reports each interval, passes on a stop, and says when it has drained. */
final class LoadMonitor {
    /** Even with all expected frames back, leaks and copies get this long, or twice the worst latency, to arrive. */
    private static final long SETTLE_NS = 50_000_000;

    private final List<Sender> senders;
    private final List<Receiver> receivers;
    private final List<TxRxLoop> loops;
    private final long drainNs;
    private final long intervalNs;
    private final BooleanSupplier stopWanted;
    private final Consumer<Interval> intervals;
    private final List<PortQueue> links;
    private final Latencies total = new Latencies();

    private Latencies ofInterval = new Latencies();
    private long reportedNs;
    private long reportedSent;
    private long reportedReceived;
    private long expected = -1;
    private boolean interrupted;
    private boolean linkFell;

    LoadMonitor(
            List<Sender> senders,
            List<Receiver> receivers,
            List<TxRxLoop> loops,
            List<PortQueue> links,
            long drainNs,
            long intervalNs,
            BooleanSupplier stopWanted,
            Consumer<Interval> intervals) {
        this.senders = senders;
        this.receivers = receivers;
        this.loops = loops;
        this.links = links;
        this.drainNs = drainNs;
        this.intervalNs = intervalNs;
        this.stopWanted = stopWanted;
        this.intervals = intervals;
    }

    /** Each thread runs one loop of each direction. */
    void complete(Driver driver, int threads) {
        Runnable start = () -> {
            long nowNs = driver.clock().nanoTime();
            for (TxRxLoop loop : loops) {
                loop.start(nowNs);
            }
        };
        List<Runnable> dutyCycles = IntStream.range(0, threads)
                .mapToObj(thread -> loops.size() == threads
                        ? loops.get(thread)
                        : both(loops.get(thread), loops.get(threads + thread)))
                .toList();
        driver.run(dutyCycles, start, this::finished);
        report(polledNs(), false);
    }

    private static Runnable both(TxRxLoop forward, TxRxLoop reverse) {
        return () -> {
            forward.run();
            reverse.run();
        };
    }

    private boolean finished() {
        linkFell |= links.stream().anyMatch(PortQueue::down);
        long nowNs = polledNs();
        boolean sending = !senders.stream().allMatch(Sender::done);
        if (sending && stopWanted.getAsBoolean()) {
            interrupted = true;
            senders.forEach(Sender::stop);
        }
        if (nowNs / intervalNs > reportedNs / intervalNs) {
            report(nowNs, sending);
        }
        return !sending && drained(nowNs);
    }

    private boolean drained(long nowNs) {
        if (expected < 0) {
            expected = sum(senders, LoadMonitor::expectedOf);
        }
        if (sum(senders, Sender::sent) == 0 && stopWanted.getAsBoolean()) {
            return true;
        }
        long quietNs = nowNs - Math.max(max(senders, Sender::endNs), max(receivers, Receiver::lastArrivalNs));
        if (expected == 0 || sum(receivers, Receiver::permitted) < expected || quietNs < SETTLE_NS) {
            return quietNs >= drainNs;
        }
        collectLatencies();
        return quietNs >= Math.min(drainNs, 2 * Math.max(total.maxNs(), ofInterval.maxNs()));
    }

    private static long expectedOf(Sender sender) {
        FrameCycle cycle = sender.cycle();
        long frames = 0;
        for (int slot = 0; slot < cycle.slots(); slot++) {
            frames += cycle.passCount(slot) * sender.sentFrom(slot);
        }
        return frames;
    }

    private void report(long nowNs, boolean sending) {
        long sent = sum(senders, Sender::sent);
        long received = sum(receivers, Receiver::received);
        collectLatencies();
        total.add(ofInterval);
        intervals.accept(new Interval(
                nowNs, nowNs - reportedNs, sent - reportedSent, received - reportedReceived, sending, ofInterval));
        ofInterval = new Latencies();
        reportedNs = nowNs;
        reportedSent = sent;
        reportedReceived = received;
    }

    private void collectLatencies() {
        receivers.forEach(receiver -> receiver.timer().latency().moveTo(ofInterval));
    }

    private long polledNs() {
        return loops.stream().mapToLong(TxRxLoop::polledNs).min().orElseThrow();
    }

    static <T> long sum(List<T> items, ToLongFunction<T> figure) {
        return items.stream().mapToLong(figure).sum();
    }

    static <T> long max(List<T> items, ToLongFunction<T> figure) {
        return items.stream().mapToLong(figure).max().orElseThrow();
    }

    List<Sender> senders() {
        return senders;
    }

    List<Receiver> receivers() {
        return receivers;
    }

    Latencies latencies() {
        return total;
    }

    /** Once the load is complete: the times from when the port took each frame. */
    Latencies transits() {
        Latencies transits = new Latencies();
        receivers.forEach(receiver -> transits.add(receiver.timer().transits()));
        return transits;
    }

    /** Whether one of our own links was down at some time. */
    boolean linkFell() {
        return linkFell;
    }

    boolean interrupted() {
        return interrupted;
    }
}
