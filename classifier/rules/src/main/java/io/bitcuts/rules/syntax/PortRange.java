package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The ports from {@code low} to {@code high}, both included. */
public record PortRange(int low, int high) {
    public static final int MAX_PORT = 65_535;
    public static final PortRange ALL = new PortRange(0, MAX_PORT);

    public PortRange {
        if (low > high) {
            throw new InputException("the port range from " + low + " to " + high + " runs backwards");
        }
    }

    public static PortRange of(int port) {
        return new PortRange(port, port);
    }

    /** The ports in none of the ranges, in order. */
    public static List<PortRange> complement(List<PortRange> ranges) {
        List<PortRange> gaps = new ArrayList<>();
        int next = 0;
        for (PortRange range :
                ranges.stream().sorted(Comparator.comparingInt(PortRange::low)).toList()) {
            if (range.low > next) {
                gaps.add(new PortRange(next, range.low - 1));
            }
            next = Math.max(next, range.high + 1);
        }
        if (next <= MAX_PORT) {
            gaps.add(new PortRange(next, MAX_PORT));
        }
        return gaps;
    }

    /** The same ports in the fewest ranges. */
    public static List<PortRange> merged(List<PortRange> ranges) {
        return ranges.size() < 2 ? ranges : complement(complement(ranges));
    }
}
