package io.bitcuts.tables.table;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.key.KeyBurst;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the first of a list of boxes that holds a key. Any number of threads may look up at once. */
public interface Table extends AutoCloseable {
    int NO_MATCH = -1;

    Family family();

    /** Writes each key's first matching position in the list, or {@link #NO_MATCH}. Allocates nothing. */
    void classify(KeyBurst keys, int[] matches);

    /** Looks up one key slowly, and says what that took. */
    Probe probe(Key key);

    /** Visits each path to a leaf. A leaf that is stored once for many paths has the same id on each. */
    void forEachLeaf(Consumer<Leaf> visitor);

    /** Every byte that a lookup can read, rules included. */
    long bytes();

    /** Facts for {@code compile} and reports, under camelCase names: numbers, strings and lists of them. */
    Map<String, Object> describe();

    /** For each inner node, the rules of its fullest child as a share of its own. Empty for a table that is no tree. */
    default double[] spreadOut() {
        return new double[0];
    }

    /** Frees the memory. The caller makes sure that no lookup is running or will follow. */
    @Override
    void close();
}
