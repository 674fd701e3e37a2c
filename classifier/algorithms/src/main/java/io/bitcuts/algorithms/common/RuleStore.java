package io.bitcuts.algorithms.common;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.util.List;

/**
 * Every box once, in match order, at the start of a table.
 *
 * <pre>
 * | box 0: the two columns of each key word | box 1 | ...      32 bytes a box in IPv4, 80 in IPv6
 * </pre>
 *
 * In lookups, {@code table} is the table's address and {@code key} is {@code KeyBurst.wordAddress(burst, index, 0)}.
 */
public final class RuleStore {
    private static final int WORD_BYTES = 2 * Long.BYTES;

    private RuleStore() {}

    /** Writes the boxes into a buffer that is still empty. */
    public static void write(TableBuffer buffer, Family family, List<Box> boxes) {
        if (buffer.sizeBytes() != 0) {
            throw new IllegalStateException("the rules come first in a table");
        }
        int offset = buffer.reserve((long) boxes.size() * family.words() * WORD_BYTES, Long.BYTES);
        for (long column : columns(family, boxes)) {
            buffer.putLong(offset, column);
            offset += Long.BYTES;
        }
    }

    /** The columns of all boxes, one box after another. */
    public static long[] columns(Family family, List<Box> boxes) {
        long[] columns = new long[boxes.size() * 2 * family.words()];
        int at = 0;
        for (Box box : boxes) {
            for (int column = 0; column < 2 * family.words(); column++) {
                columns[at++] = box.column(column);
            }
        }
        return columns;
    }

    /** The exact test of one box. */
    public static boolean matches(long table, int addressWords, int position, long key) {
        return miss(table, addressWords, position, key) == 0;
    }

    /** Zero exactly when a box matches. The first word stands outside the loop so that IPv4 never enters it. */
    public static long miss(long table, int addressWords, int position, long key) {
        long box = table + (position * (addressWords + 1) * WORD_BYTES & Integer.MAX_VALUE);
        long last = box + (long) addressWords * WORD_BYTES;
        long miss = Box.transportMiss(
                keyWord(key, addressWords), RawMemory.getLong(last), RawMemory.getLong(last + Long.BYTES));
        miss |= Box.addressMiss(keyWord(key, 0), RawMemory.getLong(box), RawMemory.getLong(box + Long.BYTES));
        for (int word = 1; word < addressWords; word++) {
            long at = box + (long) word * WORD_BYTES;
            miss |= Box.addressMiss(keyWord(key, word), RawMemory.getLong(at), RawMemory.getLong(at + Long.BYTES));
        }
        return miss;
    }

    public static long keyWord(long key, int word) {
        return RawMemory.getLong(key + (long) word * KeyBurst.WORD_STRIDE_BYTES);
    }
}
