package io.bitcuts.dataplane.status;

import io.bitcuts.dataplane.connections.ConnectionPage;
import io.bitcuts.dataplane.connections.Connections;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.rules.RulePublisher;
import io.bitcuts.dataplane.rules.RuleStatistics;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.worker.Counts;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.Snapshot;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.link.LinkWatch;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Log;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Puts the workers', the ports' and the rules' figures together. Any thread may ask. */
public final class Monitor {
    private static final long SAMPLE_NS = TimeUnit.SECONDS.toNanos(1);

    private final List<PortSpec> specs;
    private final Engine engine;
    private final List<Port> ports;
    private final LinkWatch links;
    private final RuleControl rules;
    private final RulePublisher publisher;
    private final Log log;
    private final long startNs = System.nanoTime();
    private Snapshot older;
    private Snapshot newer;
    private boolean ended;
    private boolean warnedOfLinkControl;

    public Monitor(
            List<PortSpec> specs, Engine engine, Ports ports, RuleControl rules, RulePublisher publisher, Log log) {
        this.specs = specs;
        this.engine = engine;
        this.ports = ports.all();
        this.links = ports.watch();
        this.rules = rules;
        this.publisher = publisher;
        this.log = log;
        older = engine.snapshot();
        newer = older;
    }

    public Directions<RuleStatistics> ruleStatistics() {
        return publisher.statistics();
    }

    public Engine engine() {
        return engine;
    }

    public List<PortSpec> portSpecs() {
        return specs;
    }

    public ConnectionPage connections(int from) {
        Connections connections = publisher.connections();
        if (connections == null) {
            throw new InputException(
                    "no connections are tracked: no rule tests their state, and the dataplane has no --stateful");
        }
        return connections.page(from);
    }

    /** Keeps a snapshot of one to two seconds ago, for rates. */
    public synchronized void sample(long nowNs) {
        if (nowNs - newer.takenNs() >= SAMPLE_NS) {
            older = newer;
            newer = engine.snapshot();
            warnOfLinkControl(newer);
        }
    }

    private void warnOfLinkControl(Snapshot now) {
        if (!warnedOfLinkControl && now.total().deniedBy().getOrDefault(Reason.LINK_CONTROL.toString(), 0L) > 0) {
            warnedOfLinkControl = true;
            log.warn(
                    "denied a link control frame (STP, LACP, LLDP, IS-IS or the like); without these a bond fails and a network may loop, so consider --link-control permit");
        }
    }

    public synchronized Status status() {
        if (ended) {
            throw new IllegalStateException("the dataplane has stopped");
        }
        Snapshot now = engine.snapshot();
        return status(now, index -> {
            Snapshot.OfWorker worker = now.workers().get(index);
            Snapshot.OfWorker before = older.workers().get(index);
            long frames = worker.counts().received() - before.counts().received();
            return worker(worker, frames, (now.takenNs() - older.takenNs()) / 1e9, worker.busyShareSince(before));
        });
    }

    /** The last status, after which nobody touches the ports through this. */
    public synchronized Status end() {
        ended = true;
        Snapshot now = engine.snapshot();
        warnOfLinkControl(now);
        return status(now, index -> {
            Snapshot.OfWorker worker = now.workers().get(index);
            return worker(worker, worker.counts().received(), now.activeSeconds(), worker.busyShare());
        });
    }

    private static Status.OfWorker worker(Snapshot.OfWorker worker, long frames, double seconds, double busy) {
        double mpps = seconds > 0 ? frames / seconds / 1e6 : 0;
        return new Status.OfWorker(
                worker.cpu(), worker.counts().received(), mpps, busy, worker.busyNs() / 1e9, worker.allocatedBytes());
    }

    private Status status(Snapshot now, IntFunction<Status.OfWorker> workerAt) {
        Counts total = now.total();
        Connections connections = publisher.connections();
        SavedState current = rules.current();
        return new Status(
                total.received(),
                total.permitted(),
                total.denied(),
                total.transmitted(),
                total.dropped(),
                total.deniedBy(),
                total.receivedBytes(),
                total.arrived(),
                now.activeSeconds(),
                (now.takenNs() - startNs) / 1e9,
                current.lists().forward().size(),
                describe(current),
                directions(now, current),
                IntStream.range(0, now.workers().size()).mapToObj(workerAt).toList(),
                IntStream.range(0, ports.size()).mapToObj(this::link).toList(),
                stalls(now.stallsNs()),
                now.allocatedBytes(),
                ProcessMemory.now(),
                connections == null ? null : connections.counts());
    }

    private Status.Rules describe(SavedState current) {
        RuleList list = current.lists().forward();
        List<LivePolicy> policies = rules.policies().distinct();
        return new Status.Rules(
                list.name(),
                current.revision(),
                rules.digest(current),
                list.defaultAction().toString(),
                rules.settings().algorithm().toString(),
                policies.stream().mapToLong(LivePolicy::bytes).sum(),
                current.editsSinceLoad(current.directions().owners()),
                policies.stream().mapToLong(LivePolicy::pendingEdits).sum(),
                rules.refusals(),
                rules.settings().stateDirectory() != null,
                current.directions().shared());
    }

    private static Map<String, Status.OfDirection> directions(Snapshot now, SavedState current) {
        Map<String, Status.OfDirection> directions = new LinkedHashMap<>();
        for (Direction direction : Direction.values()) {
            Counts counts = now.directions().get(direction);
            RuleList list = current.lists().get(direction);
            directions.put(
                    direction.toString(),
                    new Status.OfDirection(
                            counts.received(),
                            counts.permitted(),
                            counts.denied(),
                            counts.transmitted(),
                            counts.dropped(),
                            counts.deniedBy(),
                            counts.receivedBytes(),
                            list.size(),
                            list.name(),
                            list.defaultAction().toString()));
        }
        return directions;
    }

    /** A line for each port that cannot carry frames. */
    public List<String> faults() {
        return links.faults();
    }

    private Status.OfPort link(int index) {
        Port port = ports.get(index);
        String spec = specs.get(index).toString();
        return new Status.OfPort(spec, port.description(), port.linkUp(), port.deviceCounters());
    }

    private static Status.Stalls stalls(Histogram stallsNs) {
        return new Status.Stalls(
                Snapshot.STALL_THRESHOLD_NS,
                stallsNs.getTotalCount(),
                stallsNs.getValueAtPercentile(50),
                stallsNs.getValueAtPercentile(99),
                stallsNs.getMaxValue(),
                StallCodec.encode(stallsNs));
    }
}
