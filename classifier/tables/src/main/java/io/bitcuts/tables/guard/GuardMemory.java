package io.bitcuts.tables.guard;

import io.bitcuts.rules.guard.Condition;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The token buckets and recent lists that policies share. Each lasts for as long as some policy uses it. */
public final class GuardMemory {
    private final Map<Object, WeakReference<Object>> kept = new HashMap<>();

    private record ListName(String name, int depth) {}

    TokenBuckets buckets(Condition.UnderRate rate) {
        return (TokenBuckets) share(rate, () -> new TokenBuckets(rate));
    }

    RecentList list(String name, int depth) {
        return (RecentList) share(new ListName(name, depth), () -> new RecentList(depth));
    }

    private synchronized Object share(Object key, Supplier<Object> maker) {
        WeakReference<Object> known = kept.get(key);
        Object state = known == null ? null : known.get();
        if (state == null) {
            if (Integer.bitCount(kept.size()) == 1) {
                kept.values().removeIf(each -> each.refersTo(null));
            }
            state = maker.get();
            kept.put(key, new WeakReference<>(state));
        }
        return state;
    }
}
