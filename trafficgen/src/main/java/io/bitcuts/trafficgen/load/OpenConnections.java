package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.trafficgen.traffic.ConnectionPlan;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.PlannedConnection;
import io.bitcuts.trafficgen.traffic.PlannedConnection.Step;
import io.bitcuts.trafficgen.traffic.Segments;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** TCP connections through the device. Closing resets them, so that they leave its table. */
public final class OpenConnections implements AutoCloseable {
    private static final int ATTEMPTS = 3;
    private static final int WARM_UP_CONNECTIONS = 4096;

    /** Resets are a courtesy, and a filter without state may deny them all. */
    private static final Duration RESET_PATIENCE = Duration.ofSeconds(1);

    private final Generator generator;
    private final ConnectionPlan plan;
    private final FrameLayout layout;
    private final List<PlannedConnection> open;
    private final ConnectionsResult result;

    /** A segment that has not come through within the patience has failed. */
    public OpenConnections(Generator generator, ConnectionPlan plan, FrameLayout layout, Duration patience) {
        this.generator = generator;
        this.plan = plan;
        this.layout = layout;
        List<PlannedConnection> all = plan.connections();
        try (Segments few = new Segments(
                        all.subList(0, Math.min(all.size(), WARM_UP_CONNECTIONS)), Step.HANDSHAKE, layout);
                Segments handshakes = new Segments(all, Step.HANDSHAKE, layout)) {
            GeneratorWarmUp.compile(few, generator.driver());
            Exchange opening = generator.exchange(handshakes, ATTEMPTS, patience, generator::stopWanted);
            open = opening.completed().stream().mapToObj(all::get).toList();
            long failed = IntStream.range(0, opening.started())
                    .filter(index ->
                            !opening.completed().get(index) && all.get(index).sure())
                    .count();
            result = new ConnectionsResult(
                    all.size(),
                    open.size(),
                    open.stream()
                            .filter(each -> each.direction() == Direction.REVERSE)
                            .count(),
                    failed,
                    opening.started() - open.size() - failed,
                    opening.retransmitted(),
                    opening.seconds() == 0 ? 0 : open.size() / opening.seconds());
        }
    }

    public ConnectionsResult result() {
        return result;
    }

    public List<Traffic> traffic() {
        return plan.dataOf(open);
    }

    @Override
    public void close() {
        try (Segments resets = new Segments(open, List.of(Step.RESET), layout)) {
            generator.exchange(resets, 1, RESET_PATIENCE, () -> false);
        }
    }
}
