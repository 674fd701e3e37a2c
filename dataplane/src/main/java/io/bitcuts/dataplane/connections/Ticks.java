package io.bitcuts.dataplane.connections;

import java.time.Duration;

/** The tracker's time: hundredths of a second in an int, which wraps. Compare two only by their difference. */
final class Ticks {
    static final int PER_SECOND = 100;
    private static final long TICK_NS = 1_000_000_000 / PER_SECOND;

    private Ticks() {}

    static int at(long nowNs) {
        return (int) (nowNs / TICK_NS);
    }

    static int lasting(Duration duration) {
        return Math.toIntExact(Math.ceilDiv(duration.toNanos(), TICK_NS));
    }
}
