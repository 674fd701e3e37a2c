package io.bitcuts.dataplane;

import io.bitcuts.dataplane.connections.Tracking;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.rules.RulePublisher;
import io.bitcuts.dataplane.status.Monitor;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.text.Log;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The open ports and the workers on them. It takes each new pair of policies to those workers. */
final class Forwarding implements Consumer<Directions<LivePolicy>>, AutoCloseable {
    private final Ports ports;
    private final Engine engine;
    private final RulePublisher publisher;
    private final Monitor monitor;
    private @Nullable Status totals;
    private boolean closed;

    private Forwarding(
            Settings settings,
            Ports ports,
            RuleControl rules,
            Tracking tracking,
            Directions<LivePolicy> policies,
            Log log,
            Runnable onDeath) {
        this.ports = ports;
        engine = Engine.start(
                ports.all(),
                settings.portOptions().cpus(),
                RulePublisher.forWorkers(policies, tracking),
                settings.engine(),
                _ -> onDeath.run());
        publisher = new RulePublisher(
                engine, tracking, policies, () -> rules.current().revision());
        // Connections that were taken over have the verdicts of other rules.
        tracking.review(policies);
        monitor = new Monitor(settings.ports(), engine, ports, rules, publisher, log);
    }

    /** @param onDeath runs if a worker dies */
    static Forwarding start(
            Settings settings, RuleControl rules, Tracking tracking, Handover handover, Log log, Runnable onDeath) {
        Ports ports = Ports.open(settings.ports(), settings.portOptions(), handover);
        try {
            ports.watch().reportTo(log);
            if (settings.mirrorLink()) {
                ports.watch().mirrorLinks();
            }
            tracking.inherit(log);
            return rules.publishTo(
                    policies -> new Forwarding(settings, ports, rules, tracking, policies, log, onDeath));
        } catch (RuntimeException failure) {
            CloseHelper.quietClose(ports);
            throw failure;
        }
    }

    @Override
    public void accept(Directions<LivePolicy> policies) {
        publisher.publish(policies);
    }

    Ports ports() {
        return ports;
    }

    Engine engine() {
        return engine;
    }

    Monitor monitor() {
        return monitor;
    }

    /** Drains and stops the workers, and gives the totals. */
    Status stop() {
        if (totals == null) {
            engine.close();
            totals = monitor.end();
        }
        return totals;
    }

    /** If a worker is stuck this throws, and the ports that it may still read stay. */
    @Override
    public void close() {
        engine.close();
        if (!closed) {
            closed = true;
            ports.close();
        }
    }
}
