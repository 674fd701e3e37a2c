package io.bitcuts.trafficgen.rfc2544;

import io.bitcuts.trafficgen.load.Rate;
import io.bitcuts.trafficgen.traffic.FrameSize;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * How the tests are run.
 *
 * @param topRate the highest rate tried; {@code max} stands for the line's
 * @param trial the length of a throughput or frame loss trial
 * @param drain how long frames may take to come back
 * @param full whether everything else has the RFC's lengths and repeats
 */
public record Method(
        List<FrameSize> sizes,
        Rate topRate,
        double lossTolerancePercent,
        Duration trial,
        Duration drain,
        boolean full) {
    /** Section 9.1. */
    public static final List<FrameSize> STANDARD_SIZES = IntStream.of(64, 128, 256, 512, 1024, 1280, 1518)
            .mapToObj(FrameSize::of)
            .toList();

    /** Section 24. */
    private static final Duration FULL_TRIAL = Duration.ofSeconds(60);
    /** Section 23, as is the rest between trials. */
    private static final Duration FULL_DRAIN = Duration.ofSeconds(2);

    public static Duration defaultTrial(boolean full) {
        return full ? FULL_TRIAL : Duration.ofMillis(500);
    }

    public static Duration defaultDrain(boolean full) {
        return full ? FULL_DRAIN : Duration.ofMillis(200);
    }

    Duration rest() {
        return Duration.ofSeconds(full ? 5 : 0);
    }

    /** Section 26.2 asks for 120 seconds, 20 times. */
    Duration latencyTrial() {
        return full ? trial.multipliedBy(2) : trial;
    }

    int latencyRepeats() {
        return full ? 20 : 1;
    }

    /** Section 26.4 asks for trials of at least 2 seconds, 50 times. */
    double longestBurstSeconds() {
        return full ? 2 : Math.min(0.1, seconds(trial));
    }

    int burstRepeats() {
        return full ? 50 : 1;
    }

    /** A search ends when its bounds differ by this share. */
    double resolution() {
        return full ? 0.001 : 0.01;
    }

    static double seconds(Duration duration) {
        return (double) duration.toNanos() / 1e9;
    }

    /** How this method differs from the RFC. */
    public List<String> departures(boolean bothWays) {
        List<String> departures = new ArrayList<>();
        if (trial.compareTo(FULL_TRIAL) < 0) {
            departures.add("Trials last " + text(seconds(trial)) + ", where the RFC asks for 60 s.");
        }
        if (!drain.equals(FULL_DRAIN)) {
            departures.add("Late frames get " + text(seconds(drain)) + ", where the RFC gives them 2 s.");
        }
        if (!full) {
            departures.add("The device gets no 5 s rest between trials.");
            departures.add("Latency is measured once, where the RFC asks for 20 streams of 120 s.");
            departures.add("The longest burst, up to " + text(longestBurstSeconds())
                    + ", is searched for once, where the RFC asks for 50 searches with trials of 2 s.");
        } else if (trial.compareTo(FULL_TRIAL) < 0) {
            departures.add("Latency streams last " + text(seconds(latencyTrial())) + ", where the RFC asks for 120 s.");
        }
        if (lossTolerancePercent > 0) {
            departures.add(
                    "A trial passes with up to " + plain(lossTolerancePercent) + "% loss, where the RFC allows none.");
        }
        if (!sizes.containsAll(STANDARD_SIZES)) {
            departures.add("Not all of the RFC's seven frame sizes are tested.");
        }
        if (topRate.unit() != Rate.Unit.MAX) {
            departures.add("The highest rate tried is the one asked for, where the RFC starts at the line's.");
        }
        departures.add("Latency covers every frame and is stamped in software, from when the port took the frame;"
                + " the RFC times one tagged frame in each stream, from when it has left.");
        if (!bothWays) {
            departures.add("Traffic flows one way, where the RFC sends in both; --both-ways does that.");
        }
        departures.add("Traffic has many headers, and frames that the rules deny are not lost.");
        departures.add("No learning frames or routing updates are sent. System recovery and reset are not tested.");
        return departures;
    }

    private static String text(double seconds) {
        return plain(seconds) + " s";
    }

    private static String plain(double value) {
        return String.format(Locale.ROOT, "%.9f", value).replaceFirst("\\.?0+$", "");
    }
}
