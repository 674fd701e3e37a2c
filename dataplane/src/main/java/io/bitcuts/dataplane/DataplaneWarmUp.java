package io.bitcuts.dataplane;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.ports.port.PortKind;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.OverlayWarmUp;
import io.bitcuts.tables.policy.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs what the dataplane will do, on made-up input, until the JIT has compiled it. */
final class DataplaneWarmUp {
    private static final Duration LIMIT = JitWatch.patience(Duration.ofMillis(300));
    private static final int MOST_DRY_RUNS = 200;

    private DataplaneWarmUp() {}

    /** @param socket where the control API of these rules listens, if they can be changed */
    static void run(
            Settings settings, RuleControl rules, Policy ofWorkers, @Nullable Path socket, BooleanSupplier cancelled) {
        // A capture waits for its reader, so slow code at the start loses nothing.
        if (settings.ports().stream().allMatch(port -> port.kind() == PortKind.PCAP) || !JitWatch.warmsUp()) {
            return;
        }
        LivePolicy policy = rules.policies().forward();
        if (socket != null) {
            warmUpRequests(socket, policy.rules().size());
        }
        Runnable edits = socket == null ? () -> {} : () -> OverlayWarmUp.run(policy, LIMIT);
        Engine.warmUp(ofWorkers, policy.rules().toRuleSet(), settings.engine(), edits, cancelled);
    }

    private static void warmUpRequests(Path socket, int ruleCount) {
        ControlClient client = new ControlClient(socket, Duration.ofMinutes(10)).withOptions(null, true);
        try {
            client.insert(1, "deny udp host 192.0.2.1 any eq 9");
            long startNs = System.nanoTime();
            for (int run = 0; run < MOST_DRY_RUNS && System.nanoTime() - startNs < LIMIT.toNanos(); run++) {
                client.insert(1, "permit tcp 192.0.2.0/24 any range 1024 2047");
                client.delete(1 + run * ruleCount / MOST_DRY_RUNS);
            }
        } catch (InputException refused) {
            // Such a change would be refused in earnest too, which is no reason not to start.
        }
    }
}
