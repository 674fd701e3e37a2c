package io.bitcuts.reports.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a result was measured with.
 *
 * @param rules the rule file's name
 * @param algorithm the algorithm at whose leaves bad-case and worst-case traffic aim
 * @param traffic the traffic's name, or its file's
 * @param headers how many headers the traffic has
 * @param protocols how many of them each protocol has, by names like {@code IPv4 TCP}
 * @param leaves how many leaves the table has, or 0 for traffic that does not come from a table
 * @param unreachableLeaves those of them that no real frame was found to reach
 * @param port the kind of the sending port, as in {@code dpdk}
 * @param links a line about each port
 * @param cores the CPU of each sender
 * @param lineGbps the line's rate at layer 1
 * @param deviceWorkers how many workers the device ran, if the user said so
 * @param label the user's own name for the run
 * @param bothWays whether both ports sent, so that rates and counts are the sums of two directions
 */
public record Setup(
        String rules,
        int ruleCount,
        String algorithm,
        String traffic,
        int headers,
        Map<String, Long> protocols,
        long leaves,
        long unreachableLeaves,
        String port,
        List<String> links,
        List<Integer> cores,
        long seed,
        double lineGbps,
        @Nullable Integer deviceWorkers,
        @Nullable String label,
        @Nullable Boolean bothWays) {
    public boolean twoWay() {
        return Boolean.TRUE.equals(bothWays);
    }

    /** What the line carries in all the directions that were used. */
    public double capacityGbps() {
        return twoWay() ? 2 * lineGbps : lineGbps;
    }
}
