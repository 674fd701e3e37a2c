package io.bitcuts.tables.table;

/**
 * The course of one lookup.
 *
 * @param match the first matching position, or {@link Table#NO_MATCH}
 * @param accesses nodes read, plus rules (or vector blocks of rules) tested
 * @param leaves the ids of the leaves that the lookup reached
 */
public record Probe(int match, int accesses, long[] leaves) {}
