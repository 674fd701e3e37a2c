package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Key;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Shuffles headers so that no two neighbours are of one flow, the last and the first included. That is possible unless
 * one flow has more than half of them.
 */
final class FlowShuffle {
    private static final int SWAP_TRIES = 64;

    private FlowShuffle() {}

    static List<Key> shuffle(List<Key> keys, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Key> order = new ArrayList<>(keys);
        Collections.shuffle(order, random);
        for (int at = 0; at < order.size(); at++) {
            if (clashes(order, at) && !swapAway(order, at, random)) {
                return dealt(order);
            }
        }
        return order;
    }

    static boolean sameFlow(Key one, Key other) {
        if (one.family() != other.family()) {
            return false;
        }
        for (int field = 0; field < one.family().detailField(); field++) {
            if (one.field(field) != other.field(field)) {
                return false;
            }
        }
        return true;
    }

    private static boolean clashes(List<Key> order, int at) {
        Key key = order.get(at);
        return sameFlow(key, order.get((at + 1) % order.size()))
                || sameFlow(key, order.get((at + order.size() - 1) % order.size()));
    }

    private static boolean swapAway(List<Key> order, int at, SplittableRandom random) {
        for (int attempt = 0; attempt < SWAP_TRIES; attempt++) {
            int other = random.nextInt(order.size());
            Collections.swap(order, at, other);
            if (!clashes(order, at) && !clashes(order, other)) {
                return true;
            }
            Collections.swap(order, at, other);
        }
        return false;
    }

    /** For a few large flows, where swaps find no room: deals the flows, largest first, to every second place. */
    private static List<Key> dealt(List<Key> keys) {
        Map<Key, List<Key>> byFlow = new LinkedHashMap<>();
        for (Key key : keys) {
            byFlow.computeIfAbsent(key.withField(key.family().detailField(), 0), flow -> new ArrayList<>())
                    .add(key);
        }
        List<List<Key>> flows = new ArrayList<>(byFlow.values());
        flows.sort(Comparator.comparingInt(flow -> -flow.size()));
        List<Key> order = new ArrayList<>(keys);
        int at = 0;
        for (List<Key> flow : flows) {
            for (Key key : flow) {
                order.set(at, key);
                at = at + 2 < order.size() ? at + 2 : 1;
            }
        }
        return order;
    }
}
