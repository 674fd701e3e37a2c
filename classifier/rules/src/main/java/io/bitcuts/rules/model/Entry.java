package io.bitcuts.rules.model;

import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import org.jspecify.annotations.Nullable;

/** One plain part of a rule. A packet gets the {@link Verdict} of the first entry whose box and guard it meets. */
public record Entry(Box box, int verdict, @Nullable Guard guard) {
    public Entry(Box box, int verdict) {
        this(box, verdict, (Guard) null);
    }

    public Entry(Box box, int rule, Action action, @Nullable Guard guard) {
        this(box, Verdict.of(rule, action), guard);
    }

    public Entry(Box box, int rule, Action action) {
        this(box, Verdict.of(rule, action));
    }

    /** The rule's number from 1, or {@link Verdict#NO_RULE} for an entry that the format implies. */
    public int rule() {
        return Verdict.rule(verdict);
    }

    public Entry withRule(int number) {
        return new Entry(box, number, action(), guard);
    }

    public Action action() {
        return Verdict.action(verdict);
    }
}
