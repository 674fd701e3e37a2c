package io.bitcuts.trafficgen.load;

/**
 * About a second of a running load.
 *
 * @param endNs from the start of the load
 * @param sending whether the load was still being sent at the end of it
 */
public record Interval(long endNs, long lengthNs, long sent, long received, boolean sending, Latencies latencies) {}
