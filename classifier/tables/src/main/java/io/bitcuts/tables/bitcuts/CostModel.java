package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Estimates a table's time per lookup, in node steps, from keys drawn inside evenly spaced rules. */
final class CostModel {
    private static final int SAMPLES = 512;
    private static final double STEPS_PER_BLOCK = 1.5;
    private static final double STEPS_PER_RULE_READ = 0.1;
    /** A larger table is served from a slower cache. */
    private static final double STEPS_PER_DOUBLING = 1.5;

    private static final double CACHED_BYTES = 500_000;
    /** The costliest lookup counts too, so that no header is a cheap way to slow the table down. */
    private static final double WORST_CASE_WEIGHT = 0.1;

    private final List<Key> keys = new ArrayList<>();

    CostModel(Box[] boxes, int[] positions) {
        SplittableRandom random = new SplittableRandom(positions.length);
        int samples = Math.min(SAMPLES, positions.length);
        for (int sample = 0; sample < samples; sample++) {
            keys.add(Region.of(boxes[positions[(int) ((long) sample * positions.length / samples)]])
                    .sample(random));
        }
    }

    double cost(TableReader reader) {
        double total = 0;
        double worst = 0;
        for (Key key : keys) {
            Walk walk = Walk.of(reader, key);
            double steps = walk.nodes + STEPS_PER_BLOCK * walk.blocks + STEPS_PER_RULE_READ * walk.rulesRead;
            total += steps;
            worst = Math.max(worst, steps);
        }
        double doublings = Math.log1p(reader.sizeBytes() / CACHED_BYTES) / Math.log(2);
        return total / keys.size() + WORST_CASE_WEIGHT * worst + STEPS_PER_DOUBLING * doublings;
    }

    /** A table that grows past this will not be cheaper than the given one, so it need not be finished. */
    long mostBytesToRival(TableReader reader) {
        return (long) (1.5 * reader.sizeBytes() + CACHED_BYTES / 2);
    }
}
