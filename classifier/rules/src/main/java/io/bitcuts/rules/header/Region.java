package io.bitcuts.rules.header;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A part of the header space that a tree has cut out. Any field may be bounded by both a range and fixed bits. Never
 * empty: narrowing gives null where nothing is left.
 */
public final class Region {
    private final Family family;
    private final FieldSet[] fields;

    private Region(Family family, FieldSet[] fields) {
        this.family = family;
        this.fields = fields;
    }

    public static Region all(Family family) {
        return of(Box.all(family));
    }

    public static Region of(Box box) {
        FieldSet[] fields = new FieldSet[box.family().fields()];
        Arrays.setAll(fields, field -> new FieldSet(box.low(field), box.high(field), box.fixedBits(field)));
        return new Region(box.family(), fields);
    }

    public Family family() {
        return family;
    }

    public FieldSet field(int field) {
        return fields[field];
    }

    public @Nullable Region withinRange(int field, long low, long high) {
        return low > high ? null : within(field, new FieldSet(low, high, 0));
    }

    public @Nullable Region withinBits(int field, long value, long mask) {
        long low = value & mask;
        return within(field, new FieldSet(low, low | ~mask & family.fieldMax(field), mask));
    }

    /** Narrows to the headers whose key word equals {@code value} under {@code mask}. */
    public @Nullable Region withinWordBits(int word, long value, long mask) {
        Region narrowed = this;
        for (int field = 0; field < fields.length && narrowed != null; field++) {
            if (family.fieldWord(field) == word && family.extract(field, mask) != 0) {
                narrowed = narrowed.withinBits(field, family.extract(field, value), family.extract(field, mask));
            }
        }
        return narrowed;
    }

    private @Nullable Region within(int field, FieldSet bounds) {
        FieldSet both = fields[field].intersection(bounds);
        if (both == null) {
            return null;
        }
        FieldSet[] narrowed = fields.clone();
        narrowed[field] = both;
        return new Region(family, narrowed);
    }

    public @Nullable Region intersection(Region other) {
        FieldSet[] narrowed = new FieldSet[fields.length];
        for (int field = 0; field < fields.length; field++) {
            FieldSet both = fields[field].intersection(other.fields[field]);
            if (both == null) {
                return null;
            }
            narrowed[field] = both;
        }
        return new Region(family, narrowed);
    }

    public boolean covers(Region other) {
        for (int field = 0; field < fields.length; field++) {
            if (!fields[field].covers(other.fields[field])) {
                return false;
            }
        }
        return true;
    }

    public boolean contains(Key key) {
        for (int field = 0; field < fields.length; field++) {
            if (!fields[field].contains(key.field(field))) {
                return false;
            }
        }
        return true;
    }

    /** A uniformly drawn key, which need not be one that a real frame can have. */
    public Key sample(RandomGenerator random) {
        return Key.ofFields(family, field -> fields[field].sample(random));
    }

    @Override
    public String toString() {
        return Arrays.toString(fields);
    }
}
