package io.bitcuts.dataplane.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.bitcuts.dataplane.connections.ConnectionCounts;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A dataplane's totals, as {@code ctl status} and its own exit print them. docs/operating.md explains each key.
 *
 * @param dropped permitted frames that did not leave, by reason
 * @param deniedBy denied frames, by reason
 * @param arrived frames taken from the ports, which at rest equals {@code received}
 * @param ruleCount of the forward direction
 * @param directions under {@code forward} and {@code reverse}
 * @param allocatedBytes the heap that workers have allocated since they began to poll
 * @param connections null until some rules have needed tracking
 */
public record Status(
        long received,
        long permitted,
        long denied,
        long transmitted,
        Map<String, Long> dropped,
        Map<String, Long> deniedBy,
        long receivedBytes,
        long arrived,
        double activeSeconds,
        double uptimeSeconds,
        int ruleCount,
        Rules rules,
        Map<String, OfDirection> directions,
        List<OfWorker> workers,
        List<OfPort> ports,
        Stalls stallsNs,
        long allocatedBytes,
        Memory memory,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ConnectionCounts connections) {
    /** The status of a 1.0.0 dataplane has no directions. */
    public Status {
        directions = Objects.requireNonNullElse(directions, Map.of());
    }

    public record OfDirection(
            long received,
            long permitted,
            long denied,
            long transmitted,
            Map<String, Long> dropped,
            Map<String, Long> deniedBy,
            long receivedBytes,
            int ruleCount,
            String rulesName,
            String defaultAction) {}

    /**
     * The name and the default action are the forward direction's. The rest covers both.
     *
     * @param pendingEdits edits that are in effect through an overlay, until a rebuild merges them in
     * @param saved whether changes survive a restart
     * @param shared whether one rule set serves both directions
     */
    public record Rules(
            String name,
            long revision,
            String digest,
            String defaultAction,
            String algorithm,
            long tableBytes,
            long editsSinceLoad,
            long pendingEdits,
            long refusedChanges,
            boolean saved,
            boolean shared) {}

    /** The rate and the busy share are of the last second or two, and at exit of the whole run. */
    public record OfWorker(int cpu, long received, double mpps, double busy, double busySeconds, long allocatedBytes) {}

    public record OfPort(String port, String description, boolean linkUp, Map<String, Long> deviceCounters) {}

    /** @param histogram the HdrHistogram, compressed and in Base64 */
    public record Stalls(long threshold, long count, long p50, long p99, long max, String histogram) {}

    /**
     * @param heapBytes in use after the latest collection
     * @param offHeapBytes resident outside the heap: tables, buffers, and the JVM's own
     */
    public record Memory(long heapBytes, long offHeapBytes) {}
}
