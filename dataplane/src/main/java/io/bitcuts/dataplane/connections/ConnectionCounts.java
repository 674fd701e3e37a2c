package io.bitcuts.dataplane.connections;

/**
 * The table's figures. docs/connections.md explains each.
 *
 * @param tracked how many there are now; one that has expired counts until the sweep finds it, within a second
 * @param evicted those that were not established and gave way to a new flow
 * @param refused permitted packets that were denied because their connection had no room
 * @param ended those whose first packet a change of the rules came to deny
 */
public record ConnectionCounts(
        long tracked,
        long capacity,
        long opened,
        long expired,
        long evicted,
        long refused,
        long ended,
        long memoryBytes) {}
