package io.bitcuts.reports.result;

/** Frames that a right filter may pass or deny, by a limit, a connection's state or the time. None is lost or leaked. */
public record Unknowable(long sent, long received) {}
