package io.bitcuts.algorithms.paper;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.tree.CutChooser;
import io.bitcuts.algorithms.tree.NodeRules;

/** Algorithm 3 of the paper: a greedy set cover of the rule pairs, until a stop rule of its section 5.5 holds. */
final class BitSelection implements CutChooser {
    private final int binth;
    private final double spfac;
    private final BuildLimits limits;

    BitSelection(int binth, double spfac, BuildLimits limits) {
        this.binth = binth;
        this.spfac = spfac;
        this.limits = limits;
    }

    @Override
    public BitCut choose(NodeRules rules) {
        Separability separability = new Separability(rules, limits);
        BitCut cut = BitCut.none(rules.family());
        do {
            int bit = separability.takeBestBit();
            if (bit == Separability.NO_BIT) {
                break;
            }
            cut = cut.with(bit / Long.SIZE, 1L << (bit % Long.SIZE));
        } while (cut.bits() < MAX_BITS && !stops(rules.sizes(cut), rules.size()));
        return cut;
    }

    private boolean stops(int[] bucketSizes, int rules) {
        long space = bucketSizes.length;
        int fullest = 0;
        for (int size : bucketSizes) {
            space += size;
            fullest = Math.max(fullest, size);
        }
        return space >= spfac * rules || fullest <= binth;
    }
}
