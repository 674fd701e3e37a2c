package io.bitcuts.cli.bench;

import io.bitcuts.classifier.BadInputException;
import java.util.Arrays;
import java.util.Locale;

/** The kinds of link that a sweep can run on. */
enum Link {
    RING,
    REPLAY,
    AF_XDP,
    MEMIF,
    VXLAN;

    static Link named(String name) {
        return Arrays.stream(values())
                .filter(link -> link.toString().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("bench makes its own link, so --port takes one of "
                        + Arrays.toString(values()).replaceAll("[\\[\\]]", "") + ", not '" + name + "'"));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
