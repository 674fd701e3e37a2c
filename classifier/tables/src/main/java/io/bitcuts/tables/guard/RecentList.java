package io.bitcuts.tables.guard;

import io.bitcuts.rules.guard.Condition.Recent;
import io.bitcuts.rules.guard.Field;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * When each of some addresses was last seen. A row of four has a lock, and gives up the one seen longest ago.
 *
 * <pre>
 * | group | hits ever | the first TTL | a ring of the times of the latest hits |
 * </pre>
 */
final class RecentList {
    static final int ADDRESSES = 1 << 13;

    private static final int WAYS = 4;
    private static final int HITS = 1;
    private static final int TTL = 2;
    private static final int TIMES = 3;

    private final KeyedHash hash = KeyedHash.secret();
    private final AtomicIntegerArray locks = new AtomicIntegerArray(ADDRESSES / WAYS);
    private final int depth;
    private final int stride;
    private final long[] words;

    RecentList(int depth) {
        this.depth = depth;
        stride = TIMES + depth;
        words = new long[ADDRESSES * stride];
    }

    boolean holds(Recent test, GuardedPacket packet) {
        if (!packet.isReal()) {
            return (test.verb() == Recent.Verb.SET) != test.negated();
        }
        long group = packet.group(test.grouping(), hash);
        long nowNs = packet.clockNs();
        int row = (int) (group >>> Integer.SIZE) & locks.length() - 1;
        while (!locks.compareAndSet(row, 0, 1)) {
            Thread.onSpinWait();
        }
        try {
            return apply(test, find(row * WAYS * stride, group), group, nowNs, packet.get(Field.TTL));
        } finally {
            locks.setRelease(row, 0);
        }
    }

    private boolean apply(Recent test, int at, long group, long nowNs, long ttl) {
        boolean setting = test.verb() == Recent.Verb.SET;
        if (words[at] != group || (test.sameTtl() && words[at + TTL] != ttl)) {
            if (!setting) {
                return test.negated();
            }
            words[at] = group;
            words[at + HITS] = 0;
            words[at + TTL] = ttl;
        }
        if (test.verb() == Recent.Verb.REMOVE) {
            words[at] = 0;
            return !test.negated();
        }
        boolean holds = (setting || hasHits(at, test, nowNs)) != test.negated();
        if (setting || (holds && test.verb() == Recent.Verb.UPDATE)) {
            words[at + TIMES + (int) (words[at + HITS]++ % depth)] = nowNs;
        }
        return holds;
    }

    private boolean hasHits(int at, Recent test, long nowNs) {
        int hits = Math.max(1, test.hits());
        return words[at + HITS] >= hits
                && (test.seconds() == 0 || nowNs - timeNs(at, hits) <= TimeUnit.SECONDS.toNanos(test.seconds()));
    }

    private long timeNs(int at, int hitsAgo) {
        return words[at + TIMES + (int) ((words[at + HITS] - hitsAgo) % depth)];
    }

    /** The group's place, or else the one that it would take. */
    private int find(int first, long group) {
        int oldest = first;
        for (int at = first; at < first + WAYS * stride; at += stride) {
            if (words[at] == group) {
                return at;
            }
            oldest = lastSeenNs(at) < lastSeenNs(oldest) ? at : oldest;
        }
        return oldest;
    }

    private long lastSeenNs(int at) {
        return words[at] == 0 ? Long.MIN_VALUE : timeNs(at, 1);
    }
}
