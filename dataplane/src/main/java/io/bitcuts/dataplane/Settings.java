package io.bitcuts.dataplane;

import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.dataplane.rules.RuleSettings;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a user says about a dataplane.
 *
 * @param controlSocket where the control API listens
 * @param metricsAddress where the read-only listener does
 * @param perRuleMetrics whether each rule gets series of its own
 * @param mirrorLink whether a link is held down while its partner is down
 * @param takeOver whether to take the place of the dataplane that listens on the control socket
 */
public record Settings(
        RuleSettings rules,
        List<PortSpec> ports,
        PortOptions portOptions,
        EngineOptions engine,
        @Nullable Path controlSocket,
        @Nullable InetSocketAddress metricsAddress,
        boolean perRuleMetrics,
        boolean mirrorLink,
        boolean takeOver,
        TrackingOptions tracking) {}
