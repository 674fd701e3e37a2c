package io.bitcuts.cli.trafficgen;

import io.bitcuts.rules.InputException;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.load.Load;
import io.bitcuts.trafficgen.load.Rate;
import io.bitcuts.trafficgen.rfc2544.Method;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Frames;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how fast and how long to send. */
final class LoadFlags {
    private static final Duration DEFAULT_DURATION = Duration.ofSeconds(10);
    private static final Duration DEFAULT_DRAIN = Duration.ofSeconds(2);
    private static final Duration LONGEST = Duration.ofDays(366);
    private static final Duration SHORTEST_TRIAL = Duration.ofMillis(1);
    private static final long USUAL_LINE_BITS_PER_SECOND = 10_000_000_000L;
    private static final long MOST_FRAMES = 1_000_000_000_000_000L;

    @Option(
            names = "--rate",
            paramLabel = "R",
            description = "As in 1Mpps, 10Gbps (at layer 1), 50%% (of --line-rate, or of 10Gbps) or max (the default).")
    String rate = "max";

    @Option(
            names = "--line-rate",
            paramLabel = "R",
            description = "The line's speed (default: the link's, or else 10Gbps).")
    @Nullable
    String lineRate;

    @Option(names = "--count", paramLabel = "N", description = "Stop after so many frames.")
    @Nullable
    Long count;

    @Option(
            names = "--duration",
            paramLabel = "D",
            description = "Stop after so long (default without --count: 10s). With --rfc2544, the length of a trial.")
    @Nullable
    Duration duration;

    @Option(
            names = "--ramp",
            paramLabel = "D",
            description = "First raise the rate from zero for so long. Its frames are counted; its time is not.")
    Duration ramp = Duration.ZERO;

    @Option(
            names = "--warm-up",
            paramLabel = "D",
            description = "First send for so long without counting, to wake the link and the device.")
    Duration warmUp = Duration.ZERO;

    @Option(
            names = "--drain",
            paramLabel = "D",
            description = "The silence after which missing frames are lost (default: 2s; 200ms in a quick --rfc2544).")
    @Nullable
    Duration drain;

    @Option(
            names = "--loss-tolerance",
            paramLabel = "PERCENT",
            description = "The loss at which an RFC 2544 trial still passes. In a plain run, more loss is exit 1.")
    @Nullable
    String lossTolerance;

    @Option(names = "--rfc2544", description = "Find throughput, frame loss, latency and the longest burst, quickly.")
    boolean quickTests;

    @Option(names = "--rfc2544-full", description = "The same with the RFC's durations and repeats; it takes hours.")
    boolean fullTests;

    /** Refuses bad values now, before any time is spent. */
    void check(List<FrameSize> sizes) {
        for (FrameSize size : sizes.isEmpty() ? List.of(FrameSize.of(FrameSize.MIN_BYTES)) : sizes) {
            OptionalDouble _ = rate(1).pps(size.pattern().getFirst());
        }
        OptionalDouble _ = lossTolerancePercent();
        refuseIf(count != null && (count < 1 || count > MOST_FRAMES), "--count must be from 1 to " + MOST_FRAMES);
        for (Duration time : List.of(sendingTime(), ramp, warmUp, drain())) {
            refuseIf(time.compareTo(LONGEST) > 0, "no time may be longer than a year");
        }
        refuseIf(!rfc2544() && sizes.size() > 1, "only --rfc2544 takes several sizes");
        refuseIf(rfc2544() && count != null, "--rfc2544 takes no --count; --duration sets the length of its trials");
        refuseIf(rfc2544() && ramp.isPositive(), "RFC 2544 trials have no --ramp; --warm-up wakes the device");
        refuseIf(rfc2544() && sendingTime().compareTo(SHORTEST_TRIAL) < 0, "a trial must last at least 1ms");
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new InputException(message);
        }
    }

    boolean rfc2544() {
        return quickTests || fullTests;
    }

    /** What the report and RFC 2544 measure against. */
    long lineBitsPerSecond(OptionalLong ofLink) {
        return lineRate == null ? ofLink.orElse(USUAL_LINE_BITS_PER_SECOND) : Rate.bitsPerSecond(lineRate);
    }

    /** A percentage never follows the link, so that a script sends what it always sent. */
    private Rate rate(int directions) {
        return Rate.parse(rate, (double) lineBitsPerSecond(OptionalLong.empty()) * directions);
    }

    Optional<String> lineWarning(OptionalLong ofLink) {
        long assumed = lineBitsPerSecond(OptionalLong.empty());
        boolean matters = lineRate != null || rate.contains("%");
        if (!matters || ofLink.orElse(assumed) == assumed) {
            return Optional.empty();
        }
        String link = Text.brief((double) ofLink.getAsLong() / 1e9) + "Gbps";
        return Optional.of("the link runs at " + link
                + (lineRate != null
                        ? ", not at the " + lineRate + " of --line-rate"
                        : ", but --rate " + rate + " is a share of 10Gbps; add --line-rate " + link
                                + " for a share of the link"));
    }

    OptionalDouble lossTolerancePercent() {
        return lossTolerance == null ? OptionalDouble.empty() : OptionalDouble.of(Rate.percent(lossTolerance));
    }

    Duration drain() {
        return Objects.requireNonNullElse(drain, rfc2544() ? Method.defaultDrain(fullTests) : DEFAULT_DRAIN);
    }

    Load load(Frames frames) {
        long frameCount = Objects.requireNonNullElse(count, Load.UNLIMITED);
        long durationNs = count != null && duration == null
                ? Load.UNLIMITED
                : sendingTime().toNanos();
        return new Load(pps(frames), ramp.toNanos(), frameCount, durationNs, drain().toNanos(), false);
    }

    /** Under RFC 2544 no load is faster than the line. */
    Load warmUpLoad(Frames frames, double linePps) {
        OptionalDouble pps = pps(frames);
        OptionalDouble line = OptionalDouble.of(linePps);
        return Load.lasting(pps.isEmpty() && rfc2544() ? line : pps, warmUp, Method.defaultDrain(false));
    }

    Method method(List<FrameSize> sizes, int directions) {
        return new Method(
                sizes.isEmpty() ? Method.STANDARD_SIZES : sizes,
                rate(directions),
                lossTolerancePercent().orElse(0),
                sendingTime(),
                drain(),
                fullTests);
    }

    private Duration sendingTime() {
        return Objects.requireNonNullElse(duration, rfc2544() ? Method.defaultTrial(fullTests) : DEFAULT_DURATION);
    }

    private OptionalDouble pps(Frames frames) {
        return rate(frames.directions()).pps(frames.meanBytes());
    }
}
