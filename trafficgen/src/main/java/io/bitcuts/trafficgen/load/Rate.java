package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.LineRate;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Units;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** A rate as users write it. Bits are counted at layer 1, so 10Gbps fills a 10 GbE line at every frame size. */
public record Rate(Unit unit, double value) {
    public static final Rate MAX = new Rate(Unit.MAX, 0);

    private static final Map<String, Long> PACKETS =
            Map.of("", 1L, "pps", 1L, "kpps", 1_000L, "mpps", 1_000_000L, "gpps", 1_000_000_000L);
    private static final Map<String, Long> BITS =
            Map.of("bps", 1L, "kbps", 1_000L, "mbps", 1_000_000L, "gbps", 1_000_000_000L);
    private static final String EXAMPLES = "a rate, such as 1Mpps, 10Gbps, 50% or max";
    private static final double MOST_PPS = 1e10;

    /** What the value counts. */
    public enum Unit {
        PACKETS_PER_SECOND,
        BITS_PER_SECOND,
        MAX
    }

    /** A percentage is one of the given line. */
    public static Rate parse(String text, double lineBitsPerSecond) {
        String lower = text.strip().toLowerCase(Locale.ROOT);
        if (lower.equals("max")) {
            return MAX;
        }
        if (lower.endsWith("%")) {
            double percent = percent(text);
            if (percent == 0) {
                throw new InputException("'" + text + "' is out of range for " + EXAMPLES);
            }
            return new Rate(Unit.BITS_PER_SECOND, lineBitsPerSecond * percent / 100);
        }
        boolean bits = lower.endsWith("bps");
        return new Rate(bits ? Unit.BITS_PER_SECOND : Unit.PACKETS_PER_SECOND, (double)
                Units.quantity(text, bits ? BITS : PACKETS, EXAMPLES));
    }

    public static long bitsPerSecond(String text) {
        return Units.quantity(text, BITS, "a line rate, such as 1Gbps or 25Gbps");
    }

    /** A number from 0 to 100, with or without its percent sign. */
    public static double percent(String text) {
        String number = text.strip().replaceFirst(" *%$", "");
        if (!number.matches("[0-9]+(\\.[0-9]+)?|\\.[0-9]+") || Double.parseDouble(number) > 100) {
            throw new InputException("'" + text + "' is not a percentage from 0 to 100");
        }
        return Double.parseDouble(number);
    }

    /** Frames a second, or empty for as fast as possible. */
    public OptionalDouble pps(double frameBytes) {
        double pps = switch (unit) {
            case PACKETS_PER_SECOND, MAX -> value;
            case BITS_PER_SECOND -> LineRate.pps(value, frameBytes);
        };
        if (unit == Unit.MAX) {
            return OptionalDouble.empty();
        }
        if (pps < 1 || pps > MOST_PPS) {
            throw new InputException("the rate must come to between 1pps and 10Gpps");
        }
        return OptionalDouble.of(pps);
    }
}
