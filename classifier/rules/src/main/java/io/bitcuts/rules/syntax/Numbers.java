package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;

/** Reads unsigned numbers of up to 32 bits. */
public final class Numbers {
    private static final long TOO_LARGE = 1L << 40;

    private Numbers() {}

    /** A decimal or 0x-prefixed hexadecimal number from 0 to {@code max}. {@code what} names it in an error. */
    public static long parse(String text, long max, String what) {
        boolean hexadecimal = text.regionMatches(true, 0, "0x", 0, 2);
        long value = hexadecimal ? digits(text, 2, text.length(), 16) : digits(text, 0, text.length(), 10);
        if (value < 0 || value > max) {
            throw new InputException(what + " " + Tokens.quote(text) + " is not a number from 0 to " + max);
        }
        return value;
    }

    public static int parseInt(String text, int max, String what) {
        return (int) parse(text, max, what);
    }

    /** The value of a run of ASCII digits, which saturates, or -1 if it is empty or holds anything else. */
    static long digits(String text, int from, int to, int radix) {
        long value = from < to ? 0 : -1;
        for (int at = from; at < to; at++) {
            int digit = text.charAt(at) > 'z' ? -1 : Character.digit(text.charAt(at), radix);
            if (digit < 0) {
                return -1;
            }
            value = Math.min(value * radix + digit, TOO_LARGE);
        }
        return value;
    }

    public static boolean isDecimal(String text) {
        return digits(text, 0, text.length(), 10) >= 0;
    }

    public static boolean startsWithDigit(String text) {
        return !text.isEmpty() && text.charAt(0) >= '0' && text.charAt(0) <= '9';
    }
}
