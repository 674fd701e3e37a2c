package io.bitcuts.algorithms.common;

import io.bitcuts.rules.header.Box;

/** For algorithms that see each field of a box as the range from its least value to its greatest. */
public final class Ranges {
    private Ranges() {}

    /** Whether a box matches every value of that range, which it does unless its mask is no prefix. */
    public static boolean isExact(Box box, int field) {
        long free = box.low(field) ^ box.high(field);
        return box.family().isPort(field) || (free & (free + 1)) == 0;
    }

    public static boolean isExact(Box box) {
        for (int field = 0; field < box.family().fields(); field++) {
            if (!isExact(box, field)) {
                return false;
            }
        }
        return true;
    }
}
