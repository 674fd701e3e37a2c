package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses one node's bits, greedily and by counting. Each bit splits only the buckets that gain from it. The others stay
 * whole and are shared by both halves of the children, which is what keeps wildcard rules from multiplying.
 */
final class Cutter {
    private static final int NO_BIT = -1;
    private static final float[] NO_GAINS = {};

    private final CutCosts costs;
    private final WorkLimit limit;
    private final BitCounts counts = new BitCounts();

    Cutter(CutCosts costs, WorkLimit limit) {
        this.costs = costs;
        this.limit = limit;
    }

    /** A node's masks, and buckets that between them hold every key of its region that has a rule. */
    record Cut(long[] masks, List<Bucket> buckets) {}

    /** A bucket, and what each bit of the key would gain it; no gains at all for one that will be a leaf. */
    private record Appraised(Bucket bucket, float[] gains) {}

    /** A cut whose buckets hold at most {@code ration} rules between them, or null where a leaf is the better choice. */
    @Nullable
    Cut cut(Candidates candidates, NodeRegion region, double ration) {
        Bucket all = new Bucket(IntStream.range(0, candidates.size()).toArray(), region);
        List<Appraised> buckets = List.of(appraise(candidates, all));
        long[] masks = new long[candidates.words()];
        int bit = bestBit(buckets, masks, 0);
        if (bit == NO_BIT) {
            return 2.0 * candidates.size() <= ration ? blindCut(candidates, all, masks) : null;
        }
        int bits = 0;
        while (bit != NO_BIT) {
            List<Appraised> halves = split(candidates, buckets, bit);
            long copies = copies(halves);
            if (copies > ration) {
                break;
            }
            // Pruning and sharing seldom save half of the copies, so this gives up before any leaf is written.
            limit.requireRoomFor(copies * Layout.ruleBytes(masks.length) / 2);
            bits += isSet(masks, bit) ? 0 : 1;
            masks[bit / Long.SIZE] |= 1L << bit;
            buckets = halves;
            limit.spend(buckets.size());
            bit = bestBit(buckets, masks, costs.ofAnotherBit(bits));
        }
        return bits == 0
                ? null
                : new Cut(masks, buckets.stream().map(Appraised::bucket).toList());
    }

    private static long copies(List<Appraised> buckets) {
        long copies = 0;
        for (Appraised appraised : buckets) {
            copies += appraised.bucket().rules().length;
        }
        return copies;
    }

    private Appraised appraise(Candidates candidates, Bucket bucket) {
        int rules = bucket.rules().length;
        if (rules <= Math.min(Layout.BLOCK_RULES, costs.leafRules())) {
            return new Appraised(bucket, NO_GAINS);
        }
        limit.spend(rules);
        float[] gains = new float[candidates.words() * Long.SIZE];
        long[] worthwhile = new long[candidates.words()];
        float best = Float.NEGATIVE_INFINITY;
        for (int word = 0; word < worthwhile.length; word++) {
            long open = ~bucket.region().masks()[word];
            for (long left = counts.count(candidates, bucket.rules(), word, open); left != 0; left &= left - 1) {
                int place = Long.numberOfTrailingZeros(left);
                if (costs.gainOverLeaf(rules, counts.zeros[place], counts.ones[place]) > 0) {
                    float gain = (float) costs.gain(rules, counts.zeros[place], counts.ones[place]);
                    gains[word * Long.SIZE + place] = gain;
                    worthwhile[word] |= 1L << place;
                    best = gain > best ? gain : best;
                }
            }
        }
        // This bucket will be cut in any case, so the copies that even its best bit makes are no reason to wait.
        float unavoidable = rules <= costs.leafRules() ? 0 : Math.max(0, (float) costs.leastGain(rules) - best);
        for (int word = 0; word < worthwhile.length; word++) {
            for (long left = worthwhile[word]; left != 0; left &= left - 1) {
                int bit = word * Long.SIZE + Long.numberOfTrailingZeros(left);
                gains[bit] = Math.max(0, gains[bit] + unavoidable);
            }
        }
        return new Appraised(bucket, best == Float.NEGATIVE_INFINITY ? NO_GAINS : gains);
    }

    /** A bit that the node reads already costs nothing to use on further buckets. */
    private static int bestBit(List<Appraised> buckets, long[] masks, double priceOfNewBit) {
        float[] sums = new float[masks.length * Long.SIZE];
        for (Appraised bucket : buckets) {
            float[] gains = bucket.gains();
            for (int bit = 0; bit < gains.length; bit++) {
                sums[bit] += gains[bit];
            }
        }
        int best = NO_BIT;
        double bestGain = 0;
        for (int bit = sums.length - 1; bit >= 0; bit--) {
            double gain = sums[bit] - (isSet(masks, bit) ? 0 : priceOfNewBit);
            if (gain > bestGain) {
                best = bit;
                bestGain = gain;
            }
        }
        return best;
    }

    private List<Appraised> split(Candidates candidates, List<Appraised> buckets, int bit) {
        List<Appraised> halves = new ArrayList<>(2 * buckets.size());
        for (Appraised appraised : buckets) {
            Bucket bucket = appraised.bucket();
            if ((appraised.gains().length > 0 && appraised.gains()[bit] > 0) || bucket.splitsCleanly(candidates, bit)) {
                addSide(halves, candidates, bucket.side(candidates, bit, false));
                addSide(halves, candidates, bucket.side(candidates, bit, true));
            } else {
                halves.add(appraised);
            }
        }
        return halves;
    }

    private void addSide(List<Appraised> halves, Candidates candidates, Bucket side) {
        if (side.rules().length > 0) {
            halves.add(appraise(candidates, side));
        }
    }

    /** Ranges that all cross one point fix no bit, yet come apart once they are cut there. */
    private @Nullable Cut blindCut(Candidates candidates, Bucket all, long[] masks) {
        int[] votes = new int[Long.SIZE + 1];
        for (int rule = 0; rule < candidates.size(); rule++) {
            votes[
                    Long.numberOfTrailingZeros(
                            candidates.straddledBit(rule, Transport.SOURCE_PORT_SHIFT, all.region()))]++;
            votes[
                    Long.numberOfTrailingZeros(
                            candidates.straddledBit(rule, Transport.DESTINATION_PORT_SHIFT, all.region()))]++;
        }
        int place = 0;
        for (int other = 1; other < Long.SIZE; other++) {
            place = votes[other] > votes[place] ? other : place;
        }
        if (2 * votes[place] <= candidates.size() || !costs.allowsBlindCut(candidates.size())) {
            return null;
        }
        masks[masks.length - 1] = 1L << place;
        int bit = (masks.length - 1) * Long.SIZE + place;
        return new Cut(masks, List.of(all.side(candidates, bit, false), all.side(candidates, bit, true)));
    }

    private static boolean isSet(long[] words, int bit) {
        return (words[bit / Long.SIZE] >>> bit & 1) != 0;
    }
}
