package io.bitcuts.algorithms.common;

import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Leaves as lists of pointers into the {@link RuleStore}. Equal lists are stored once.
 *
 * <pre>
 * | position:32 | position:32 | ... ascending | -1 |
 * </pre>
 *
 * Read without a sign, the end mark and {@link Table#NO_MATCH} are the greatest position, so one comparison ends a
 * search both at the mark and at a rule that cannot beat the match in hand.
 */
public final class RuleLists {
    private RuleLists() {}

    /** Stores ascending positions, and returns the list's offset. */
    public static int write(TableBuffer buffer, int[] positions) {
        int[] block = Arrays.copyOf(positions, positions.length + 1);
        block[positions.length] = Table.NO_MATCH;
        return buffer.share(block, Integer.BYTES);
    }

    public static int[] read(FlatMemory memory, int list) {
        return IntStream.iterate(list, offset -> offset + Integer.BYTES)
                .map(memory::getInt)
                .takeWhile(position -> position != Table.NO_MATCH)
                .toArray();
    }

    public static int length(FlatMemory memory, int list) {
        return tested(memory, list, Table.NO_MATCH, Table.NO_MATCH);
    }

    /** The first match in a list that comes before {@code best}, or else {@code best}, which may be no match. */
    public static int firstMatch(long table, int addressWords, int list, long key, int best) {
        for (int offset = list; ; offset += Integer.BYTES) {
            int position = RawMemory.getInt(table + (offset & Integer.MAX_VALUE));
            if (Integer.compareUnsigned(position, best) >= 0) {
                return best;
            }
            if (RuleStore.matches(table, addressWords, position, key)) {
                return position;
            }
        }
    }

    /** How many rules {@link #firstMatch} tested, given the {@code best} that it took and the match that it gave. */
    public static int tested(FlatMemory memory, int list, int best, int match) {
        int missed = 0;
        while (Integer.compareUnsigned(memory.getInt(list + missed * Integer.BYTES), match) < 0) {
            missed++;
        }
        return match == best ? missed : missed + 1;
    }
}
