package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.text.Log;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tracks a dataplane's connections for as long as its rules need it. The table is made when they first do. */
public final class Tracking {
    private final TrackingOptions options;
    private final int workers;
    private final int ports;
    private final @Nullable Path handoverFile;
    private volatile @Nullable Connections connections;
    private boolean paused;
    private boolean inheriting;

    /** @param controlSocket the connections of a take-over pass through a file beside it */
    public Tracking(TrackingOptions options, int workers, int ports, @Nullable Path controlSocket) {
        this.handoverFile = controlSocket == null ? null : Path.of(controlSocket + ".connections");
        this.options = options;
        this.workers = workers;
        this.ports = ports;
    }

    /** Gets ready for some rules, and gives them as the workers take them: as {@link TrackedRules}, if they need that. */
    public Directions<Policy> prepare(Directions<LivePolicy> policies) {
        Directions<RuleNeeds> needs = policies.map(policy -> new RuleNeeds(policy.rules()));
        if (!options.stateful() && needs.distinct().stream().noneMatch(RuleNeeds::tracks)) {
            paused = true;
            return policies.map(Policy.class::cast);
        }
        Connections table = connections == null ? create() : connections;
        if (paused) {
            table.forgetWindows();
            paused = false;
        }
        return policies.map(
                policy -> needs.get(policy.equals(policies.forward()) ? Direction.FORWARD : Direction.REVERSE)
                        .with(policy, table));
    }

    private Connections create() {
        if (ports > 2 * Tuple.MAX_PAIRS) {
            throw new InputException("connections can be tracked on at most " + 2 * Tuple.MAX_PAIRS + " ports");
        }
        Connections table = new Connections(options, workers);
        table.reserve();
        connections = table;
        return table;
    }

    /** Call it once every worker has these rules. */
    public void review(Directions<LivePolicy> policies) {
        Connections table = connections;
        if (table != null) {
            table.review(policies.map(Policy.class::cast));
        }
    }

    /** Leaves the connections for a dataplane that takes over. The workers have stopped. */
    public void handOver(Log log) {
        Path file = Objects.requireNonNull(handoverFile);
        Connections table = connections;
        if (table != null && !paused) {
            try {
                table.save(file);
            } catch (IOException failure) {
                log.warn("the connections cannot be handed over: " + file + ": " + failure.getMessage());
            }
        }
    }

    /** Takes in the connections that another dataplane has left, if it has, before the workers start. */
    public void inherit(Log log) {
        Path file = handoverFile;
        Connections table = connections;
        try {
            int lost = table == null || file == null || !inheriting || !Files.exists(file) ? 0 : table.restore(file);
            if (lost > 0) {
                log.warn(Text.count(lost, "connection") + " of the other dataplane found no room; see --connections");
            }
        } catch (IOException failure) {
            log.warn("the other dataplane's connections are lost: " + file + ": " + failure.getMessage());
        }
        inheriting = false;
    }

    /** Call it before asking another dataplane for its ports. */
    public void expectHandover() {
        removeHandover();
        inheriting = true;
    }

    /** Removes what a take-over has left, whether it succeeded or not. */
    public void removeHandover() {
        if (handoverFile != null) {
            handoverFile.toFile().delete();
        }
    }

    /** Null until some rules have needed tracking. */
    public @Nullable Connections connections() {
        return connections;
    }

    /** A line for the log, if connections are tracked. */
    public Optional<String> summary() {
        return Optional.ofNullable(connections)
                .map(table -> "connections: up to " + Text.count(options.connections()) + " tracked, in "
                        + Units.formatBytes(table.counts().memoryBytes())
                        + (options.stateful() ? "; their packets pass, and invalid ones are denied" : ""));
    }
}
