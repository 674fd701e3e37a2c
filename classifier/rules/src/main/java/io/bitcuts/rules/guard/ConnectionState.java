package io.bitcuts.rules.guard;

/** What a packet is to the connection tracker, as Linux names it. */
public enum ConnectionState {
    NEW,
    ESTABLISHED,
    RELATED,
    INVALID,
    UNTRACKED
}
