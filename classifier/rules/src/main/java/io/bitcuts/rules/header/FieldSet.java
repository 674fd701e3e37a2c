package io.bitcuts.rules.header;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The values of one field from {@code low} to {@code high} that agree with {@code low} on the {@code fixed} bits. Both
 * bounds are members, so the set is never empty.
 */
public record FieldSet(long low, long high, long fixed) {
    /** The values in a range that equal {@code value} under {@code mask}, or null if there are none. */
    public static @Nullable FieldSet of(long low, long high, long value, long mask) {
        long least = leastFrom(low, value, mask);
        return least > high ? null : new FieldSet(least, greatestUpTo(high, value, mask), mask);
    }

    /** The least number from {@code bound} up that equals {@code value} under {@code mask}. */
    public static long leastFrom(long bound, long value, long mask) {
        long wrong = (bound ^ value) & mask;
        if (wrong == 0) {
            return bound;
        }
        long highestWrong = Long.highestOneBit(wrong);
        long raised = (value & highestWrong) != 0 ? highestWrong : Long.lowestOneBit(~bound & ~mask & -highestWrong);
        return bound & -raised | raised | value & mask & (raised - 1);
    }

    /** The greatest number up to {@code bound} that equals {@code value} under {@code mask}; negative if none. */
    public static long greatestUpTo(long bound, long value, long mask) {
        long fieldMax = 0xFFFF_FFFFL;
        return fieldMax - leastFrom(fieldMax - bound, ~value, mask);
    }

    public boolean contains(long value) {
        return value >= low && value <= high && ((value ^ low) & fixed) == 0;
    }

    public boolean covers(FieldSet other) {
        long differing = other.low ^ other.high;
        long varying = differing == 0 ? 0 : (2 * Long.highestOneBit(differing) - 1) & ~other.fixed;
        return contains(other.low) && contains(other.high) && (varying & fixed) == 0;
    }

    public @Nullable FieldSet intersection(FieldSet other) {
        if (((low ^ other.low) & fixed & other.fixed) != 0) {
            return null;
        }
        long value = low & fixed | other.low & other.fixed;
        return of(Math.max(low, other.low), Math.min(high, other.high), value, fixed | other.fixed);
    }

    /** A uniformly drawn member. */
    public long sample(RandomGenerator random) {
        long rank = random.nextLong(Long.compress(low, ~fixed), Long.compress(high, ~fixed) + 1);
        return Long.expand(rank, ~fixed) | low & fixed;
    }
}
