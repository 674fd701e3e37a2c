package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.port.Port;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/** One core's duty cycle: a burst from each port. It never blocks and allocates nothing. */
final class Worker implements Agent {
    private final FrameCounters counters = new FrameCounters();
    private final CycleMeter meter;
    private final Lane[] lanes;
    private final Egress[] egresses;
    private final NanoClock clock;
    private final int index;

    private volatile Assignment assigned;
    private volatile Assignment inUse;
    private volatile boolean exhausted;

    private boolean receiving = true;
    private boolean busy;
    private boolean settled;
    private long cycleStartNs;

    Worker(int index, List<Port> ports, Assignment rules, EngineOptions options, NanoClock clock) {
        List<Egress> ways = ports.stream().map(port -> new Egress(port, index)).toList();
        Judge judge = new Judge(options, counters);
        this.lanes = IntStream.range(0, ports.size())
                .mapToObj(port -> new Lane(
                        ports.get(port).queue(index),
                        judge,
                        new Dispatcher(port, ways, counters, options.forward()),
                        counters))
                .toArray(Lane[]::new);
        this.egresses = ways.toArray(Egress[]::new);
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
        for (Lane lane : lanes) {
            moved += lane.poll(rules, receiving, nowNs);
            pending |= lane.holdsFrames();
        }
        for (Egress egress : egresses) {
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
        for (Lane lane : lanes) {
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
        for (Lane lane : lanes) {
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
