package io.bitcuts.rules.model;

/**
 * One rule as its author wrote it, at a line counted from 1. Its conditions live in {@link Entry entries}.
 *
 * @param steers whether it sends packets to another chain, and so has shaped the entries of other rules
 */
public record Rule(int line, String text, boolean steers) {
    public Rule(int line, String text) {
        this(line, text, false);
    }
}
