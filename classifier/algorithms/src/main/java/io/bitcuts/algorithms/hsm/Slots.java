package io.bitcuts.algorithms.hsm;

import io.bitcuts.tables.key.KeyBurst;

/** Rows of 64 ints in a burst's scratch space, which carry classes from stage to stage. */
final class Slots {
    private Slots() {}

    static long address(long burst, int slot, int index) {
        int place = (slot & 7) * KeyBurst.CAPACITY + (index & (KeyBurst.CAPACITY - 1));
        return burst + KeyBurst.SCRATCH_OFFSET + (long) place * Integer.BYTES;
    }
}
