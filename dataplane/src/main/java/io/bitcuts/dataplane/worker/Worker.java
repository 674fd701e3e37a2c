package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.ports.port.Port;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** One core's duty cycle: a burst from each port. It never blocks and allocates nothing. */
public final class Worker implements Agent {
    private final Directions<FrameCounters> counters = Directions.each(_ -> new FrameCounters());
    private final CycleMeter meter;
    private final RxPath[] rxPaths;
    private final TxQueue[] txQueues;
    private final NanoClock clock;
    private final int index;

    private volatile Directions<Assignment> assigned;
    private volatile Directions<Assignment> inUse;
    private volatile boolean exhausted;

    private boolean receiving = true;
    private boolean busy;
    private boolean settled;
    private long cycleStartNs;

    public Worker(int index, List<Port> ports, Directions<Assignment> rules, EngineOptions options, NanoClock clock) {
        List<TxQueue> queues =
                ports.stream().map(port -> new TxQueue(port, index)).toList();
        Directions<FrameClassifier> classifiers = counters.map(own -> new FrameClassifier(options, own));
        this.rxPaths = IntStream.range(0, ports.size())
                .mapToObj(port -> {
                    Direction direction = Direction.ofPort(port);
                    FrameCounters own = counters.get(direction);
                    Dispatcher dispatcher = new Dispatcher(port, queues, own, options.forward());
                    return new RxPath(
                            ports.get(port).queue(index), index, port, classifiers.get(direction), dispatcher, own);
                })
                .toArray(RxPath[]::new);
        this.txQueues = queues.toArray(TxQueue[]::new);
        this.meter = new CycleMeter(options.idleBackoff());
        this.clock = clock;
        this.index = index;
        this.assigned = rules;
        this.inUse = rules;
    }

    @Override
    public void onStart() {
        cycleStartNs = clock.nanoTime();
    }

    @Override
    public int doWork() {
        long nowNs = endCycle();
        Directions<Assignment> rules = adoptRules();
        int moved = 0;
        boolean pending = false;
        for (RxPath rxPath : rxPaths) {
            moved += rxPath.poll(rules, receiving, nowNs);
            pending |= rxPath.holdsFrames();
        }
        for (TxQueue txQueue : txQueues) {
            pending |= txQueue.endCycle();
        }
        busy = moved > 0;
        if (rules.forward().policy() instanceof TrackedRules tracked) {
            tracked.connections().classifier(index).sweep(nowNs, !busy);
        }
        settled = !busy && !pending;
        if (settled && !exhausted) {
            checkSources();
        }
        return moved;
    }

    @Override
    public void onClose() {
        endCycle();
        for (RxPath rxPath : rxPaths) {
            rxPath.abandon();
        }
    }

    @Override
    public String roleName() {
        return "worker-" + index;
    }

    private long endCycle() {
        long nowNs = clock.nanoTime();
        meter.record(cycleStartNs, nowNs, busy);
        cycleStartNs = nowNs;
        return nowNs;
    }

    /** The one place where the rules change, so a burst is classified wholly by the old ones or wholly by the new. */
    @SuppressWarnings("ReferenceEquality")
    private Directions<Assignment> adoptRules() {
        Directions<Assignment> rules = assigned;
        if (rules != inUse) {
            inUse = rules;
        }
        return rules;
    }

    private void checkSources() {
        for (RxPath rxPath : rxPaths) {
            if (!rxPath.exhausted()) {
                return;
            }
        }
        exhausted = true;
    }

    /** Whether the last duty cycle found nothing to receive and nothing on its way out. */
    boolean settled() {
        return settled;
    }

    void stopReceiving() {
        receiving = false;
    }

    // Any thread may call the rest.

    void tap(@Nullable FrameTap tap) {
        for (RxPath rxPath : rxPaths) {
            rxPath.tap(tap);
        }
    }

    void assign(Directions<Assignment> rules) {
        assigned = rules;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean upToDate() {
        return inUse == assigned;
    }

    boolean exhausted() {
        return exhausted;
    }

    Directions<Counts> counts() {
        return counters.map(FrameCounters::read);
    }

    CycleMeter meter() {
        return meter;
    }
}
