package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.Transport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses one node's bits, greedily and by counting. Each bit parts only the buckets that gain from it. The others stay
 * whole and are shared by both halves of the children, which is what keeps wildcard rules from multiplying.
 */
final class Cutter {
    private static final int NO_BIT = -1;

    private final Prices prices;
    private final Budget budget;
    private final BitCounts counts = new BitCounts();

    Cutter(Prices prices, Budget budget) {
        this.prices = prices;
        this.budget = budget;
    }

    /** A node's masks, and buckets that between them fill its cell. */
    record Cut(long[] masks, List<Bucket> buckets) {}

    /** Null where a leaf is the better choice. */
    @Nullable
    Cut cut(Contenders contenders, Cell cell) {
        Bucket all = new Bucket(IntStream.range(0, contenders.size()).toArray(), cell);
        int bit = firstBit(contenders, all);
        if (bit == NO_BIT) {
            return null;
        }
        long[] masks = new long[contenders.words()];
        masks[bit / Long.SIZE] |= 1L << bit;
        List<Bucket> buckets = List.of(all.side(contenders, bit, false), all.side(contenders, bit, true));
        for (int bits = 1; bits < Layout.MAX_CUT_BITS; ) {
            bit = nextBit(contenders, buckets, masks, prices.ofAnotherBit(bits));
            if (bit == NO_BIT) {
                break;
            }
            bits += (masks[bit / Long.SIZE] >>> bit & 1) == 0 ? 1 : 0;
            masks[bit / Long.SIZE] |= 1L << bit;
            buckets = part(contenders, buckets, bit);
        }
        return new Cut(masks, buckets);
    }

    private int firstBit(Contenders contenders, Bucket all) {
        int rules = all.rules().length;
        int best = NO_BIT;
        double bestGain = Double.NEGATIVE_INFINITY;
        budget.spend(rules);
        for (int word = 0; word < contenders.words(); word++) {
            for (long left = counts.count(contenders, all.rules(), word); left != 0; left &= left - 1) {
                int place = Long.numberOfTrailingZeros(left);
                double gain = prices.gain(rules, counts.zeros[place], counts.ones[place]);
                if (gain >= bestGain && prices.gainOverLeaf(rules, counts.zeros[place], counts.ones[place]) > 0) {
                    best = word * Long.SIZE + place;
                    bestGain = gain;
                }
            }
        }
        return best == NO_BIT && prices.allowsBlindCut(rules) ? straddledBit(contenders, all.cell()) : best;
    }

    /** Ranges that all cross one point fix no bit, yet come apart once they are cut there. */
    private static int straddledBit(Contenders contenders, Cell cell) {
        int[] votes = new int[Long.SIZE + 1];
        for (int rule = 0; rule < contenders.size(); rule++) {
            votes[Long.numberOfTrailingZeros(contenders.straddledBit(rule, Transport.SOURCE_PORT_SHIFT, cell))]++;
            votes[Long.numberOfTrailingZeros(contenders.straddledBit(rule, Transport.DESTINATION_PORT_SHIFT, cell))]++;
        }
        int place = 0;
        for (int other = 1; other < Long.SIZE; other++) {
            place = votes[other] > votes[place] ? other : place;
        }
        return 2 * votes[place] > contenders.size() ? (contenders.words() - 1) * Long.SIZE + place : NO_BIT;
    }

    /** A bit that the node reads already costs nothing to use on further buckets. */
    private int nextBit(Contenders contenders, List<Bucket> buckets, long[] masks, double priceOfNewBit) {
        int best = NO_BIT;
        double bestGain = 0;
        double[] gains = new double[Long.SIZE];
        for (int word = 0; word < contenders.words(); word++) {
            Arrays.fill(gains, 0);
            for (Bucket bucket : buckets) {
                if (bucket.rules().length > prices.leafRules()) {
                    addGains(contenders, bucket, word, gains);
                }
            }
            for (int place = Long.SIZE - 1; place >= 0; place--) {
                double gain = gains[place] - ((masks[word] >>> place & 1) == 0 ? priceOfNewBit : 0);
                if (gain > bestGain) {
                    best = word * Long.SIZE + place;
                    bestGain = gain;
                }
            }
        }
        return best;
    }

    private void addGains(Contenders contenders, Bucket bucket, int word, double[] gains) {
        int rules = bucket.rules().length;
        budget.spend(rules);
        long useful =
                counts.count(contenders, bucket.rules(), word) & ~bucket.cell().masks()[word];
        for (long left = useful; left != 0; left &= left - 1) {
            int place = Long.numberOfTrailingZeros(left);
            gains[place] += Math.max(0, prices.gain(rules, counts.zeros[place], counts.ones[place]));
        }
    }

    private List<Bucket> part(Contenders contenders, List<Bucket> buckets, int bit) {
        List<Bucket> parted = new ArrayList<>(2 * buckets.size());
        for (Bucket bucket : buckets) {
            if (gainsFrom(contenders, bucket, bit)) {
                parted.add(bucket.side(contenders, bit, false));
                parted.add(bucket.side(contenders, bit, true));
            } else {
                parted.add(bucket);
            }
        }
        parted.removeIf(bucket -> bucket.rules().length == 0);
        return parted;
    }

    private boolean gainsFrom(Contenders contenders, Bucket bucket, int bit) {
        int word = bit / Long.SIZE;
        if ((bucket.cell().masks()[word] >>> bit & 1) != 0) {
            return false;
        }
        int zeros = 0;
        int ones = 0;
        for (int rule : bucket.rules()) {
            zeros += (int) (contenders.zeros(rule, word) >>> bit) & 1;
            ones += (int) (contenders.ones(rule, word) >>> bit) & 1;
        }
        int rules = bucket.rules().length;
        return zeros + ones == rules || prices.gain(rules, zeros, ones) > 0;
    }
}
