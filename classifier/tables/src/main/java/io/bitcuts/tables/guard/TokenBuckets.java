package io.bitcuts.tables.guard;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Grouping;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The buckets of one rate limit, which all workers share. A bucket is one word: the time at which it will be full
 * again. A packet over the rate only reads it, so a flood does not make the workers fight for its cache line.
 *
 * <pre>
 * | group | full at | group | full at | ...   four ways to a row
 * </pre>
 */
final class TokenBuckets implements Check {
    static final int GROUPS = 1 << 16;

    private static final int ROW_WORDS = 8;
    /** Sums of two of these and a time since 1970 fit a long. */
    private static final double LONGEST_NS = 2e18;

    private final Condition.UnderRate rate;
    private final KeyedHash hash = KeyedHash.secret();
    private final boolean grouped;
    private final AtomicLongArray words;
    private final double tokenNs;
    private final long packetNs;
    private final long depthNs;

    TokenBuckets(Condition.UnderRate rate) {
        this.rate = rate;
        grouped = !rate.grouping().equals(Grouping.TOGETHER);
        words = new AtomicLongArray(grouped ? 2 * GROUPS : 2 * ROW_WORDS);
        double exactNs = rate.periodSeconds() * 1e9 / rate.amount();
        tokenNs = rate.bytes() ? exactNs : Math.max(1, Math.rint(exactNs));
        packetNs = durationNs(1);
        depthNs = durationNs(rate.burst());
    }

    private long durationNs(long tokens) {
        return Math.round(Math.min(tokens * tokenNs, LONGEST_NS));
    }

    @Override
    public boolean holds(GuardedPacket packet) {
        if (!packet.isReal()) {
            return true;
        }
        int bucket = grouped ? find(packet.group(rate.grouping(), hash)) : ROW_WORDS;
        long costNs = rate.bytes() ? durationNs(packet.get(Field.LENGTH)) : packetNs;
        long nowNs = packet.clockNs();
        while (true) {
            long fullAtNs = words.get(bucket);
            long laterNs = Math.max(fullAtNs, nowNs) + costNs;
            if (laterNs - nowNs > depthNs) {
                return false;
            }
            if (words.compareAndSet(bucket, fullAtNs, laterNs)) {
                return true;
            }
        }
    }

    /** A new group takes the fullest bucket of its row, so those over their rate are the last to be forgotten. */
    private int find(long group) {
        int row = (int) (group >>> Integer.SIZE) & words.length() - ROW_WORDS;
        int fullest = row;
        for (int way = row; way < row + ROW_WORDS; way += 2) {
            if (words.get(way) == group) {
                return way + 1;
            }
            fullest = words.get(way + 1) < words.get(fullest + 1) ? way : fullest;
        }
        if (words.getAndSet(fullest, group) != group) {
            words.setRelease(fullest + 1, 0);
        }
        return fullest + 1;
    }
}
