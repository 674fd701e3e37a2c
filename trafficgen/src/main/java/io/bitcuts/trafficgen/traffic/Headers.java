package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.leaves.BadCase;
import java.util.List;

/** Headers as their source gave them, with what {@link Traffic} tells of that source. */
record Headers(List<Key> keys, long leaves, long unreachableLeaves, List<String> notes) {
    static Headers of(List<Key> keys) {
        return new Headers(keys, 0, 0, List.of());
    }

    static Headers of(BadCase badCase) {
        return new Headers(badCase.keys(), badCase.leaves(), badCase.unreachable(), List.of());
    }
}
