package io.bitcuts.trafficgen.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.trafficgen.traffic.ConnectionPlan;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenConnectionsTest {
    private static final RuleSet ALL = RuleFiles.parse("all", "permit ip any any", ReadOptions.DEFAULTS);

    private final TestDevice replies = new TestDevice(ALL, 2);
    private TestDevice device = new TestDevice(Fixture.RULES, 2);

    private static ConnectionPlan plan(RuleSet forward, RuleSet reverse, int count) {
        Traffic traffic = Traffic.of("test", forward, Fixture.TRAFFIC.keys(), 1);
        return new ConnectionPlan(List.of(traffic, traffic.mirrored(reverse)), FrameLayout.DEFAULTS, count, false);
    }

    private ConnectionsResult open(RuleSet rules, int count) {
        device.stepNs = 100_000;
        try (OpenConnections open = new OpenConnections(
                device.generator(replies), plan(rules, ALL, count), FrameLayout.DEFAULTS, Duration.ofMillis(300))) {
            return open.result();
        }
    }

    @Test
    void theDevicesRateIsThatOfTheHandshakes() {
        device.serviceNs = 50_000;

        ConnectionsResult result = open(Fixture.RULES, 3000);

        assertThat(result).isEqualTo(new ConnectionsResult(3000, 3000, 0, 0, 0, 0, result.perSecond()));
        assertThat(result.perSecond()).as("two segments of each pass it").isBetween(9_900.0, 10_000.0);
        assertThat(replies.taken).isEqualTo(3000);
    }

    @Test
    void aLostSegmentIsSentAgain() {
        replies.treatment = (number, frame) -> number == 7 ? List.of() : List.of(frame);
        assertThat(open(Fixture.RULES, 100))
                .extracting(ConnectionsResult::opened, ConnectionsResult::retransmitted)
                .containsExactly(100L, 1L);
    }

    @Test
    void aDeniedConnectionHasFailedUnlessALimitMayHaveDeniedIt() {
        device = new TestDevice(Fixture.permitting(0), 2);
        RuleSet two = Fixture.permitting(0, 1);
        assertThat(open(two, 200))
                .extracting(ConnectionsResult::opened, ConnectionsResult::failed, ConnectionsResult::unknowable)
                .containsExactly(100L, 100L, 0L);

        String limit = "under-rate a 1 1 5 packets 0 0 0 0";
        assertThat(open(Fixture.guarded(two, limit, limit), 200))
                .extracting(ConnectionsResult::opened, ConnectionsResult::failed, ConnectionsResult::unknowable)
                .containsExactly(100L, 0L, 100L);
    }

    @Test
    void rulesThatDenyTheRepliesAreRefused() {
        assertThatThrownBy(() -> plan(Fixture.RULES, Fixture.RULES, 10))
                .hasMessageContaining("needs its replies permitted");
    }
}
