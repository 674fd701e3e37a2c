package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.InputException;
import java.time.Duration;
import java.util.Map;

/**
 * What a user says about connection tracking.
 *
 * @param stateful whether connections are tracked, and their packets pass, whatever the rules test
 * @param connections the most that are tracked at once
 * @param timeouts those that differ from the kernel's
 */
public record TrackingOptions(boolean stateful, int connections, Map<Timeout, Duration> timeouts) {
    public static final int DEFAULT_CONNECTIONS = 262_144;
    public static final int MAX_CONNECTIONS = 64_000_000;
    public static final TrackingOptions DEFAULTS = new TrackingOptions(false, DEFAULT_CONNECTIONS, Map.of());

    public TrackingOptions {
        if (connections < 1 || connections > MAX_CONNECTIONS) {
            throw new InputException("--connections is from 1 to " + MAX_CONNECTIONS + ", not " + connections);
        }
    }
}
