package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.port.Port;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/** One core's duty cycle: a burst from each port. It never blocks and allocates nothing. */
public final class Worker implements Agent {
    private final FrameCounters counters = new FrameCounters();
    private final CycleMeter meter;
    private final RxPath[] lanes;
    private final TxQueue[] egresses;
    private final NanoClock clock;
    private final int index;

    private volatile Assignment assigned;
    private volatile Assignment inUse;
    private volatile boolean exhausted;

    private boolean receiving = true;
    private boolean busy;
    private boolean settled;
    private long cycleStartNs;

    public Worker(int index, List<Port> ports, Assignment rules, EngineOptions options, NanoClock clock) {
        List<TxQueue> ways =
                ports.stream().map(port -> new TxQueue(port, index)).toList();
        FrameClassifier judge = new FrameClassifier(options, counters);
        this.lanes = IntStream.range(0, ports.size())
                .mapToObj(port -> new RxPath(
                        ports.get(port).queue(index),
                        judge,
                        new Dispatcher(port, ways, counters, options.forward()),
                        counters))
                .toArray(RxPath[]::new);
        this.egresses = ways.toArray(TxQueue[]::new);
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
        Assignment rules = adoptRules();
        int moved = 0;
        boolean pending = false;
        for (RxPath lane : lanes) {
            moved += lane.poll(rules, receiving, nowNs);
            pending |= lane.holdsFrames();
        }
        for (TxQueue egress : egresses) {
            pending |= egress.endCycle();
        }
        busy = moved > 0;
        settled = !busy && !pending;
        if (settled && !exhausted) {
            checkSources();
        }
        return moved;
    }

    @Override
    public void onClose() {
        endCycle();
        for (RxPath lane : lanes) {
            lane.abandon();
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

    /** The one place where the rules change, so a burst is judged wholly by the old ones or wholly by the new. */
    @SuppressWarnings("ReferenceEquality")
    private Assignment adoptRules() {
        Assignment rules = assigned;
        if (rules != inUse) {
            inUse = rules;
        }
        return rules;
    }

    private void checkSources() {
        for (RxPath lane : lanes) {
            if (!lane.exhausted()) {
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

    void assign(Assignment rules) {
        assigned = rules;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean upToDate() {
        return inUse == assigned;
    }

    boolean exhausted() {
        return exhausted;
    }

    FrameCounters counters() {
        return counters;
    }

    CycleMeter meter() {
        return meter;
    }
}
