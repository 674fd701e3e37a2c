package io.bitcuts.rules.text;

/** The bounds on input. docs/rules.md states them. */
public final class Limits {
    /** Lines of a rule file that are neither blank nor {@code #} comments, and so also rules. */
    public static final int MAX_RULES = 4_000_000;

    /** Lines of any kind in a rule file. */
    public static final int MAX_LINES = 16_000_000;

    public static final int MAX_LINE_CHARACTERS = 65_536;

    /** A rule file once gunzipped. */
    public static final long MAX_UNPACKED_BYTES = 512_000_000;

    /** A listing spells out every entry, so rules within the other limits make one that is far over them. */
    public static final long MAX_LISTING_BYTES = Integer.MAX_VALUE;

    public static final int MAX_LISTING_LINES = 80_000_000;

    /** Its line for a rule holds all that the file said of that rule, on however many lines. */
    public static final int MAX_LISTING_LINE_CHARACTERS = 1 << 28;

    /** The plain entries that one rule may become, in one space. */
    public static final int MAX_ENTRIES_PER_RULE = 65_536;

    /** The plain entries of a whole file, in one space. */
    public static final int MAX_ENTRIES = 8_000_000;

    /** How deep iptables chains may call each other. */
    public static final int MAX_CHAIN_DEPTH = 64;

    /** The errors, or the warnings, reported for one file. */
    public static final int MAX_MESSAGES = 20;

    private Limits() {}
}
