package io.bitcuts.trafficgen.traffic;

import io.bitcuts.tables.leaves.RealHeaders;

/**
 * How to choose headers.
 *
 * @param protocols the protocols that headers may have
 * @param routableOnly whether to leave out headers with addresses that a router does not forward
 */
public record TrafficOptions(long seed, RealHeaders protocols, boolean routableOnly) {
    public static final TrafficOptions DEFAULTS = new TrafficOptions(1, RealHeaders.ANY, false);
}
