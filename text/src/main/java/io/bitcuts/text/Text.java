package io.bitcuts.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How reports write numbers and other people's text. An absent number is the empty string. */
public final class Text {
    private static final MathContext THREE_DIGITS = new MathContext(3);

    private Text() {}

    /** Spells out the characters that would steer a terminal or reorder a line. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            if (steers(point)) {
                safe.append(String.format(Locale.ROOT, "\\u%04x", point));
            } else {
                safe.appendCodePoint(point);
            }
        });
        return safe.toString();
    }

    private static boolean steers(int point) {
        boolean separatesOrReorders = point >= 0x2028 && point <= 0x202E || point >= 0x2066 && point <= 0x2069;
        return Character.isISOControl(point) || separatesOrReorders;
    }

    /** Safe between HTML or SVG tags and in a quoted attribute. */
    public static String markup(String text) {
        return printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    public static String fixed(@Nullable Double value, int decimals) {
        return value == null ? "" : String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** Two decimals, or three significant digits of a value that they would hide. */
    public static String rate(@Nullable Double value) {
        return value != null && value < 0.09995 && value > 0 ? brief(value) : fixed(value, 2);
    }

    public static String count(@Nullable Number value) {
        return value == null ? "" : String.format(Locale.ROOT, "%,d", value.longValue());
    }

    /** A count and its noun, as in "1 worker" and "2 workers". */
    public static String count(long value, String noun) {
        return count(value) + " " + noun + (value == 1 ? "" : "s");
    }

    /** Three significant digits, with k, M or G above ten thousand. */
    public static String brief(double value) {
        double size = Math.abs(value);
        if (size >= 1e9) {
            return digits(value / 1e9) + "G";
        }
        if (size >= 1e6) {
            return digits(value / 1e6) + "M";
        }
        return size >= 1e4 ? digits(value / 1e3) + "k" : digits(value);
    }

    private static String digits(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(THREE_DIGITS)
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }

    public static String ratio(@Nullable Double value) {
        return value == null ? "" : rate(value) + "x";
    }

    public static String percent(double share) {
        return digits(100 * share) + "%";
    }

    public static String nanoseconds(@Nullable Number time) {
        if (time == null) {
            return "";
        }
        double ns = time.doubleValue();
        if (ns >= 1e9) {
            return digits(ns / 1e9) + " s";
        }
        if (ns >= 1e6) {
            return digits(ns / 1e6) + " ms";
        }
        return ns >= 1e3 ? digits(ns / 1e3) + " µs" : digits(ns) + " ns";
    }

    public static String seconds(@Nullable Double seconds) {
        return seconds == null ? "" : nanoseconds(seconds * 1e9);
    }
}
