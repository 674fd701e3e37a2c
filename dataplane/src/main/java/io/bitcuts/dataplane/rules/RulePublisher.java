package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.connections.Connections;
import io.bitcuts.dataplane.connections.Tracking;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.WorkerRules;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Policy;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Gives the workers new rules, and then tells each direction's {@link RuleStatistics}. */
public final class RulePublisher {
    private static final RuleList NO_RULES =
            RuleList.of(new RuleSet("", "", List.of(), Map.of(), Action.DENY, List.of()), 0);

    private final Engine engine;
    private final Tracking tracking;
    private final Directions<RuleStatistics> statistics;
    private volatile boolean shared;

    public RulePublisher(Engine engine, Tracking tracking, Directions<LivePolicy> first, LongSupplier revision) {
        this.engine = engine;
        this.tracking = tracking;
        this.statistics = Directions.each(
                direction -> new RuleStatistics(engine.ruleCounters(direction), counted(first, direction), revision));
        this.shared = first.shared();
    }

    public static Directions<WorkerRules> forWorkers(Directions<LivePolicy> policies, Tracking tracking) {
        Directions<Policy> prepared = tracking.prepare(policies);
        Directions<WorkerRules> each = Directions.each(direction -> new WorkerRules(
                prepared.get(direction), policies.get(direction).rules().slotLimit() - 1));
        return policies.shared() ? Directions.both(each.forward()) : each;
    }

    /** Returns once every worker uses the policies, and the connections that they end have ended. */
    public void publish(Directions<LivePolicy> policies) {
        engine.swap(forWorkers(policies, tracking));
        tracking.review(policies);
        for (Direction direction : Direction.values()) {
            statistics.get(direction).follow(counted(policies, direction));
        }
        shared = policies.shared();
    }

    private static RuleList counted(Directions<LivePolicy> policies, Direction direction) {
        return policies.owners().contains(direction) ? policies.get(direction).rules() : NO_RULES;
    }

    public @Nullable Connections connections() {
        return tracking.connections();
    }

    public Directions<RuleStatistics> statistics() {
        return shared ? Directions.both(statistics.forward()) : statistics;
    }
}
