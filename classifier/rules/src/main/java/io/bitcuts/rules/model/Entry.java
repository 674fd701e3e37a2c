package io.bitcuts.rules.model;

import io.bitcuts.rules.header.Box;

/** One plain piece of a rule, with the {@link Verdict} that a packet gets when this is the first entry to match it. */
public record Entry(Box box, int verdict) {
    public Entry(Box box, int rule, Action action) {
        this(box, Verdict.of(rule, action));
    }

    /** The rule's number from 1, or {@link Verdict#NO_RULE} for an entry that the format implies. */
    public int rule() {
        return Verdict.rule(verdict);
    }

    public Action action() {
        return Verdict.action(verdict);
    }
}
