package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.IntsKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Numbers the distinct sets of rules that a stage finds, and keeps the first place at which it found each. */
final class Classes {
    private final BuildLimits limits;
    private final Map<IntsKey, Integer> numbers = new HashMap<>();
    private final List<int[]> sets = new ArrayList<>();
    private final IntStream.Builder firstPlaces = IntStream.builder();
    private long heapBytes;

    Classes(BuildLimits limits) {
        this.limits = limits;
    }

    /** The number of the set that the first {@code count} of some ascending positions make. */
    int number(int[] positions, int count, int place) {
        int[] set = Arrays.copyOf(positions, count);
        IntsKey key = new IntsKey(set);
        Integer known = numbers.get(key);
        if (known != null) {
            return known;
        }
        heapBytes += key.heapBytes();
        limits.checkWorkingBytes(heapBytes);
        numbers.put(key, sets.size());
        sets.add(set);
        firstPlaces.add(place);
        return sets.size() - 1;
    }

    List<int[]> sets() {
        return sets;
    }

    /** Ends the numbering. */
    int[] firstPlaces() {
        return firstPlaces.build().toArray();
    }
}
