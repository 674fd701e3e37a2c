package io.bitcuts.cli.soak;

import org.jspecify.annotations.Nullable;

/** Which of the soak's keys pass under one revision of the rules, and the revision that was asked for next. */
final class Revision {
    private final boolean[] passes;
    private volatile @Nullable Revision next;

    Revision(boolean[] passes) {
        this.passes = passes;
    }

    boolean passes(int key) {
        return passes[key];
    }

    @Nullable
    Revision next() {
        return next;
    }

    Revision followedBy(boolean[] nextPasses) {
        Revision made = new Revision(nextPasses);
        next = made;
        return made;
    }
}
