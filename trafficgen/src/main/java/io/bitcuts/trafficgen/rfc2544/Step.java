package io.bitcuts.trafficgen.rfc2544;

import java.util.Locale;

/**
 * A trial that is about to start.
 *
 * @param secondsLeft an estimate for all that remains, this trial included
 */
public record Step(String size, Test test, double mpps, double secondsLeft) {
    /** The tests at one frame size, in the order that they run. */
    public enum Test {
        THROUGHPUT,
        FRAME_LOSS,
        LATENCY,
        BACK_TO_BACK;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
