package io.bitcuts.tables.policy;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a few side tables answered for the current burst. A table answers for all keys when the first one asks. */
final class BurstMatches {
    private static final int KEPT = 8;

    private final @Nullable Table[] tables = new Table[KEPT];
    private final int[][] matches = new int[KEPT][KeyBurst.CAPACITY];
    private int asked;
    private int askers;

    /** How many keys of the burst go on past their first match. */
    int askers() {
        return askers;
    }

    void begin(int keys) {
        askers = keys;
        if (asked > 0) {
            Arrays.fill(tables, null);
            asked = 0;
        }
    }

    @SuppressWarnings("ReferenceEquality")
    int[] of(Table table, KeyBurst keys) {
        for (int at = 0; at < KEPT; at++) {
            if (tables[at] == table) {
                return matches[at];
            }
        }
        int at = asked++ % KEPT;
        tables[at] = table;
        table.classify(keys, matches[at]);
        return matches[at];
    }
}
