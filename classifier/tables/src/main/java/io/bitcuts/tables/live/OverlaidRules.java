package io.bitcuts.tables.live;

import java.util.concurrent.Executor;

/** {@link LiveRules} for lookups on threads that are not known beforehand. */
final class OverlaidRules implements EditableRules {
    private final LiveRules live;
    private volatile Revision current;

    OverlaidRules(LiveRules live, Executor withoutLookups) {
        this.live = live;
        current = revision(live.policy());
        live.publishTo(policy -> withoutLookups.execute(() -> current = revision(policy)));
    }

    private static Revision revision(LivePolicy policy) {
        return new Revision(policy, policy.rules(), policy.bytes());
    }

    @Override
    public Revision current() {
        return current;
    }

    @Override
    public void edit(RuleList next) {
        live.edit(next, () -> {});
    }

    @Override
    public void close() {
        live.close();
    }
}
