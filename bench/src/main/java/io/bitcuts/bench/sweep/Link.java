package io.bitcuts.bench.sweep;

import io.bitcuts.rules.InputException;
import java.util.Arrays;
import java.util.Locale;

/** The kinds of link that a sweep can run on. */
public enum Link {
    RING,
    REPLAY,
    AF_XDP,
    MEMIF,
    VXLAN;

    public static Link named(String name) {
        return Arrays.stream(values())
                .filter(link -> link.toString().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new InputException("bench makes its own link, so --port takes one of "
                        + Arrays.toString(values()).replaceAll("[\\[\\]]", "") + ", not '" + name
                        + "'; name your own ports with --device-port and --generator-port"));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
