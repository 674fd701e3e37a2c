package io.bitcuts.algorithms.updatable;

import io.bitcuts.tables.table.Probe;
import java.util.stream.LongStream;

/** Counts the course of one lookup. The packet path runs the same code with no counter. */
public final class AccessCounter {
    private final LongStream.Builder leaves = LongStream.builder();
    private int accesses;

    public void access() {
        accesses++;
    }

    public void reached(long leaf) {
        leaves.add(leaf);
    }

    public Probe probe(int match) {
        return new Probe(match, accesses, leaves.build().toArray());
    }
}
