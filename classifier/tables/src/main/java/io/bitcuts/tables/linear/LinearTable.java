package io.bitcuts.tables.linear;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Tests each box in turn. */
public final class LinearTable implements Table {
    private final Family family;
    private final int width;
    private final long[] columns;

    public LinearTable(Family family, List<Box> boxes, BuildOptions options) {
        this.family = family;
        this.width = 2 * family.words();
        this.columns = new long[boxes.size() * width];
        Arrays.setAll(columns, at -> boxes.get(at / width).column(at % width));
        if (bytes() > options.memoryLimitBytes().orElse(Long.MAX_VALUE)) {
            throw new CannotBuildException("linear needs " + bytes() + " bytes, which is over the memory limit");
        }
    }

    @Override
    public Family family() {
        return family;
    }

    @Override
    public void classify(KeyBurst keys, int[] matches) {
        for (int index = 0; index < keys.size(); index++) {
            matches[index] = firstMatch(keys, index);
        }
    }

    private int firstMatch(KeyBurst keys, int index) {
        long first = keys.word(index, 0);
        for (int at = 0; at < columns.length; at += width) {
            if (Box.addressMiss(first, columns[at], columns[at + 1]) == 0 && restMatches(keys, index, at)) {
                return at / width;
            }
        }
        return NO_MATCH;
    }

    private boolean restMatches(KeyBurst keys, int index, int at) {
        int last = family.transportWord();
        long miss = Box.transportMiss(keys.word(index, last), columns[at + 2 * last], columns[at + 2 * last + 1]);
        for (int word = 1; word < last; word++) {
            miss |= Box.addressMiss(keys.word(index, word), columns[at + 2 * word], columns[at + 2 * word + 1]);
        }
        return miss == 0;
    }

    @Override
    public Probe probe(Key key) {
        KeyBurst keys = KeyBurst.holding(key);
        int match = firstMatch(keys, 0);
        return new Probe(match, match == NO_MATCH ? columns.length / width : match + 1, new long[] {0});
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        visitor.accept(new Leaf(
                0,
                0,
                Region.all(family),
                IntStream.range(0, columns.length / width).toArray()));
    }

    @Override
    public long bytes() {
        return (long) columns.length * Long.BYTES;
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("worstAccesses", columns.length / width);
    }

    @Override
    public void close() {}
}
