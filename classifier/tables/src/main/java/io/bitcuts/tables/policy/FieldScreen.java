package io.bitcuts.tables.policy;

import io.bitcuts.rules.guard.Condition.Within;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.model.Entry;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The short cut for a list in which most entries test one field for one range, such as a DSCP or a VLAN. One short loop
 * finds the keys that pass their first match's test, and only the others walk through guards.
 *
 * @param tests for match m at m + 1: {@code | mask : 16 | low : 16 | high : 16 |}, or {@link #FAILS}
 */
record FieldScreen(Field field, long[] tests) {
    private static final long MOST = 0xFFFF;
    private static final long FAILS = 1L << Short.SIZE;

    /** Null for any other list. */
    static @Nullable FieldScreen of(List<Entry> entries) {
        for (Field field : List.of(Field.TOS, Field.VLAN, Field.STATE, Field.TTL, Field.LENGTH)) {
            if (2
                            * entries.stream()
                                    .filter(entry -> test(entry.guard(), field) != FAILS)
                                    .count()
                    > entries.size()) {
                long[] tests = new long[entries.size() + 1];
                Arrays.setAll(
                        tests, at -> at == 0 ? FAILS : test(entries.get(at - 1).guard(), field));
                return new FieldScreen(field, tests);
            }
        }
        return null;
    }

    private static long test(@Nullable Guard guard, Field field) {
        if (guard != null
                && guard.conditions().size() == 1
                && guard.conditions().getFirst() instanceof Within(Field tested, long mask, var spans)
                && tested == field
                && spans.size() == 1
                && (spans.getFirst().low() & ~MOST) == 0) {
            return (mask & MOST) << Integer.SIZE
                    | spans.getFirst().low() << Short.SIZE
                    | Math.min(spans.getFirst().high(), MOST);
        }
        return FAILS;
    }

    /** This one, for no match that has the bit m + 1. */
    FieldScreen without(BitSet matches) {
        long[] fewer = tests.clone();
        matches.stream().forEach(at -> fewer[at] = FAILS);
        return new FieldScreen(field, fewer);
    }

    /** Gives those keys their verdicts that pass, and returns the rest. Their matches stand as {@code ~(m + 1)}. */
    long settle(PacketFields fields, long keys, int[] matches, int[] verdicts) {
        long rest = keys;
        for (long left = keys; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            int at = ~matches[index];
            long test = tests[at];
            long value = fields.get(index, field);
            long masked = value & test >>> Integer.SIZE;
            if ((value | MOST - value | masked - (test >>> Short.SIZE & MOST) | (test & MOST) - masked) >= 0) {
                matches[index] = verdicts[at];
                rest ^= 1L << index;
            }
        }
        return rest;
    }

    long bytes() {
        return (long) tests.length * Long.BYTES;
    }
}
