package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses one node's bits, greedily and by counting. Each bit parts only the buckets that gain from it. The others stay
 * whole and are shared by both halves of the children, which is what keeps wildcard rules from multiplying.
 */
final class Cutter {
    private static final int NO_BIT = -1;
    private static final float[] NO_GAINS = {};

    private final CutCosts prices;
    private final WorkLimit budget;
    private final BitCounts counts = new BitCounts();

    Cutter(CutCosts prices, WorkLimit budget) {
        this.prices = prices;
        this.budget = budget;
    }

    /** A node's masks, and buckets that between them hold every key of its cell that has a rule. */
    record Cut(long[] masks, List<Bucket> buckets) {}

    /** A bucket, and what each bit of the key would gain it; no gains at all for one that will be a leaf. */
    private record Appraised(Bucket bucket, float[] gains) {}

    /** A cut whose buckets hold at most {@code ration} rules between them, or null where a leaf is the better choice. */
    @Nullable
    Cut cut(Candidates contenders, NodeRegion cell, double ration) {
        Bucket all = new Bucket(IntStream.range(0, contenders.size()).toArray(), cell);
        List<Appraised> buckets = List.of(appraise(contenders, all));
        long[] masks = new long[contenders.words()];
        int bit = bestBit(buckets, masks, 0);
        if (bit == NO_BIT) {
            return 2.0 * contenders.size() <= ration ? blindCut(contenders, all, masks) : null;
        }
        int bits = 0;
        while (bit != NO_BIT) {
            List<Appraised> parted = part(contenders, buckets, bit);
            long copies = copies(parted);
            if (copies > ration) {
                break;
            }
            // Pruning and sharing seldom save half of the copies, so this gives up before any leaf is written.
            budget.requireRoomFor(copies * Layout.ruleBytes(masks.length) / 2);
            bits += isSet(masks, bit) ? 0 : 1;
            masks[bit / Long.SIZE] |= 1L << bit;
            buckets = parted;
            budget.spend(buckets.size());
            bit = bestBit(buckets, masks, prices.ofAnotherBit(bits));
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

    private Appraised appraise(Candidates contenders, Bucket bucket) {
        int rules = bucket.rules().length;
        if (rules <= prices.leafRules()) {
            return new Appraised(bucket, NO_GAINS);
        }
        budget.spend(rules);
        float[] gains = new float[contenders.words() * Long.SIZE];
        long[] worthwhile = new long[contenders.words()];
        float best = Float.NEGATIVE_INFINITY;
        for (int word = 0; word < worthwhile.length; word++) {
            long open = ~bucket.cell().masks()[word];
            for (long left = counts.count(contenders, bucket.rules(), word, open); left != 0; left &= left - 1) {
                int place = Long.numberOfTrailingZeros(left);
                if (prices.gainOverLeaf(rules, counts.zeros[place], counts.ones[place]) > 0) {
                    float gain = (float) prices.gain(rules, counts.zeros[place], counts.ones[place]);
                    gains[word * Long.SIZE + place] = gain;
                    worthwhile[word] |= 1L << place;
                    best = gain > best ? gain : best;
                }
            }
        }
        // This bucket will be cut in any case, so the copies that even its best bit makes are no reason to wait.
        float unavoidable = Math.max(0, (float) prices.leastGain(rules) - best);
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

    private List<Appraised> part(Candidates contenders, List<Appraised> buckets, int bit) {
        List<Appraised> parted = new ArrayList<>(2 * buckets.size());
        for (Appraised appraised : buckets) {
            Bucket bucket = appraised.bucket();
            if ((appraised.gains().length > 0 && appraised.gains()[bit] > 0) || bucket.partsCleanly(contenders, bit)) {
                addSide(parted, contenders, bucket.side(contenders, bit, false));
                addSide(parted, contenders, bucket.side(contenders, bit, true));
            } else {
                parted.add(appraised);
            }
        }
        return parted;
    }

    private void addSide(List<Appraised> parted, Candidates contenders, Bucket side) {
        if (side.rules().length > 0) {
            parted.add(appraise(contenders, side));
        }
    }

    /** Ranges that all cross one point fix no bit, yet come apart once they are cut there. */
    private @Nullable Cut blindCut(Candidates contenders, Bucket all, long[] masks) {
        int[] votes = new int[Long.SIZE + 1];
        for (int rule = 0; rule < contenders.size(); rule++) {
            votes[Long.numberOfTrailingZeros(contenders.straddledBit(rule, Transport.SOURCE_PORT_SHIFT, all.cell()))]++;
            votes[
                    Long.numberOfTrailingZeros(
                            contenders.straddledBit(rule, Transport.DESTINATION_PORT_SHIFT, all.cell()))]++;
        }
        int place = 0;
        for (int other = 1; other < Long.SIZE; other++) {
            place = votes[other] > votes[place] ? other : place;
        }
        if (2 * votes[place] <= contenders.size() || !prices.allowsBlindCut(contenders.size())) {
            return null;
        }
        masks[masks.length - 1] = 1L << place;
        int bit = (masks.length - 1) * Long.SIZE + place;
        return new Cut(masks, List.of(all.side(contenders, bit, false), all.side(contenders, bit, true)));
    }

    private static boolean isSet(long[] words, int bit) {
        return (words[bit / Long.SIZE] >>> bit & 1) != 0;
    }
}
