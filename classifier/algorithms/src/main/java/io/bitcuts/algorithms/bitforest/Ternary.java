package io.bitcuts.algorithms.bitforest;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.List;

/** Each box as a string of 0, 1 and wildcard over the key's bits. A port range keeps only its common prefix. */
public final class Ternary {
    private final int words;
    private final long[] values;
    private final long[] fixed;

    public Ternary(Family family, List<Box> boxes) {
        words = family.words();
        values = new long[boxes.size() * words];
        fixed = new long[values.length];
        for (int rule = 0; rule < boxes.size(); rule++) {
            Box box = boxes.get(rule);
            for (int field = 0; field < family.fields(); field++) {
                int at = rule * words + family.fieldWord(field);
                fixed[at] |= box.fixedBits(field) << family.fieldShift(field);
                values[at] |= (box.low(field) & box.fixedBits(field)) << family.fieldShift(field);
            }
        }
    }

    public int words() {
        return words;
    }

    public int rules() {
        return values.length / words;
    }

    /** Zero wherever the bit is a wildcard. */
    public long value(int rule, int word) {
        return values[rule * words + word];
    }

    public long fixed(int rule, int word) {
        return fixed[rule * words + word];
    }
}
