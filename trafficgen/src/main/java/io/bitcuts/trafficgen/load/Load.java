package io.bitcuts.trafficgen.load;

import java.time.Duration;
import java.util.OptionalDouble;

/**
 * How much to send, and how fast. Sending ends with the count or the duration, whichever comes first.
 *
 * @param pps frames a second over all senders, or empty for as fast as the port takes them
 * @param rampNs how long the rate takes to rise from zero; it comes before the duration
 * @param count how many frames, or {@link #UNLIMITED}
 * @param durationNs how long, or {@link #UNLIMITED}
 * @param drainNs how long a silence must last before missing frames count as lost
 * @param constant whether it is a trial, whose rate may hardly rise to make up for a stall
 */
public record Load(OptionalDouble pps, long rampNs, long count, long durationNs, long drainNs, boolean constant) {
    /** Beyond any load, yet safe to add to. */
    public static final long UNLIMITED = Long.MAX_VALUE / 4;

    public static Load lasting(OptionalDouble pps, Duration duration, Duration drain) {
        return new Load(pps, 0, UNLIMITED, duration.toNanos(), drain.toNanos(), false);
    }

    public static Load ofFrames(OptionalDouble pps, long count, Duration drain) {
        return new Load(pps, 0, count, UNLIMITED, drain.toNanos(), false);
    }

    public Load withRamp(Duration ramp) {
        return new Load(pps, ramp.toNanos(), count, durationNs, drainNs, constant);
    }

    public Load asTrial() {
        return new Load(pps, rampNs, count, durationNs, drainNs, true);
    }
}
