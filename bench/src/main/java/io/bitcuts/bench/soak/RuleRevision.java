package io.bitcuts.bench.soak;

import org.jspecify.annotations.Nullable;

/** Which of the soak's keys pass under one revision of the rules, and the revision that was asked for next. */
public final class RuleRevision {
    private final boolean[] passes;
    private volatile @Nullable RuleRevision next;

    public RuleRevision(boolean[] passes) {
        this.passes = passes;
    }

    boolean passes(int key) {
        return passes[key];
    }

    @Nullable
    RuleRevision next() {
        return next;
    }

    public RuleRevision followedBy(boolean[] nextPasses) {
        RuleRevision made = new RuleRevision(nextPasses);
        next = made;
        return made;
    }
}
