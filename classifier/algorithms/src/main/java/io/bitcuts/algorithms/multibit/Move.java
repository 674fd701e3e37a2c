package io.bitcuts.algorithms.multibit;

import org.jspecify.annotations.Nullable;

/** One of the paper's actions. Its code is what a saved tree holds. */
record Move(boolean isPartition, int field, int bits) {
    /** A cut makes 2 to 32 equal ranges. */
    static final int MAX_CUT_BITS = 5;
    /** A partition sets apart the rules that cover more than 1/2, 1/4 and so on to 1/64 of a field. */
    static final int MAX_PARTITION_BITS = 6;

    static Move cut(int field, int bits) {
        return new Move(false, field, bits);
    }

    static Move partition(int field, int bits) {
        return new Move(true, field, bits);
    }

    byte code() {
        return (byte) ((isPartition ? 0x80 : 0) | field << 3 | bits);
    }

    /** Null if no move has this code in a key of that many fields. */
    static @Nullable Move of(byte code, int fields) {
        Move move = new Move(code < 0, code >> 3 & 0xF, code & 7);
        int maxBits = move.isPartition ? MAX_PARTITION_BITS : MAX_CUT_BITS;
        return move.field < fields && move.bits >= 1 && move.bits <= maxBits ? move : null;
    }
}
