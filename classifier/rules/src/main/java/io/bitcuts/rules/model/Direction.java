package io.bitcuts.rules.model;

import io.bitcuts.rules.InputException;
import java.util.Arrays;
import java.util.Locale;

/** Which way a frame crosses a pair of ports. The first port of a pair faces outside, and the second inside. */
public enum Direction {
    /** From outside, or from a port without a partner. */
    FORWARD,
    /** From inside. */
    REVERSE;

    /** The direction of the frames that arrive on a port, counted from 0. */
    public static Direction ofPort(int port) {
        return port % 2 == 0 ? FORWARD : REVERSE;
    }

    public static Direction named(String name) {
        return Arrays.stream(values())
                .filter(direction -> direction.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("a direction is forward or reverse, not '" + name + "'"));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
