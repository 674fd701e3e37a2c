package io.bitcuts.dataplane.worker;

/** The frames that one rule decided, and their sizes with the FCS. */
public record RuleCount(long packets, long bytes) {}
