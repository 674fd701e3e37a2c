package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.tables.memory.RawMemory;

/** The twin of {@link VectorSteps}, for a CPU or JVM without vectors. */
record ScalarSteps(int words) implements LaneSteps {
    @Override
    public void begin(long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            Lanes.setBest(burst, Lanes.first(left), Layout.MISS);
        }
    }

    @Override
    public long atNodes(long burst, long keys) {
        return negativeTimes(-1, burst, keys);
    }

    @Override
    public long atBlocks(long burst, long keys) {
        return negativeTimes(1, burst, keys);
    }

    private static long negativeTimes(long sign, long burst, long keys) {
        long found = 0;
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            found |= signBit(sign * Lanes.reference(burst, key)) << key;
        }
        return found;
    }

    @Override
    public void searchBlocks(long table, long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            int reference = Lanes.reference(burst, key);
            long block = table + Layout.offset(reference);
            int rules = Layout.blockRules(reference);
            long lane = 0;
            while (lane < rules && !matches(block + lane * Long.BYTES, (long) rules * Long.BYTES, burst, key)) {
                lane++;
            }
            long results = block + Layout.resultsOffset(words, rules);
            Lanes.setReference(burst, key, RawMemory.getInt(results + lane * Integer.BYTES));
        }
    }

    private boolean matches(long firstColumn, long strideBytes, long burst, long key) {
        long column = firstColumn;
        for (int word = 0; word < words - 1; word++, column += 2 * strideBytes) {
            long value = RawMemory.getLong(column);
            if (Box.addressMiss(Lanes.word(burst, key, word), value, RawMemory.getLong(column + strideBytes)) != 0) {
                return false;
            }
        }
        long transport = Lanes.word(burst, key, words - 1);
        return Box.transportMiss(transport, RawMemory.getLong(column), RawMemory.getLong(column + strideBytes)) == 0;
    }

    @Override
    public long settle(int tree, long burst, long keys) {
        long decided = 0;
        for (long left = keys; left != 0; left &= left - 1) {
            long key = Lanes.first(left);
            int result = Lanes.reference(burst, key);
            int best = Math.min(Lanes.best(burst, key), result == Layout.EMPTY ? Layout.MISS : result);
            Lanes.setBest(burst, key, best);
            decided |= signBit(Layout.lastTree(best) - tree - 1L) << key;
        }
        return decided;
    }

    @Override
    public void finish(long burst, int size, int[] matches) {
        finish(burst, 0, size, matches);
    }

    static void finish(long burst, int from, int size, int[] matches) {
        for (int key = from; key < size; key++) {
            matches[key] = Layout.position(Lanes.best(burst, key));
        }
    }

    private static long signBit(long value) {
        return value >>> (Long.SIZE - 1);
    }
}
