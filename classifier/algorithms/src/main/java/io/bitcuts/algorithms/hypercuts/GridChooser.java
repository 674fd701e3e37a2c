package io.bitcuts.algorithms.hypercuts;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.tree.CutChooser;
import io.bitcuts.algorithms.tree.Dimension;
import io.bitcuts.algorithms.tree.NodeRules;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The HyperCuts heuristic. It takes the fields with at least the mean number of distinct ranges, and shares at most
 * spfac &times; &radic;N children among them by what each field's cut does alone to the fullest and the mean child.
 */
public final class GridChooser implements CutChooser {
    /** Bits for each of some fields, and the product of the shares of the rules that their cuts leave. */
    private record Candidate(BitCut cut, double fullestShare, double meanShare) {
        double cost() {
            return fullestShare * meanShare;
        }
    }

    private static final int TUPLE_FIELDS = 5;

    private final int binth;
    private final double spfac;

    public GridChooser(int binth, double spfac) {
        this.binth = binth;
        this.spfac = spfac;
    }

    @Override
    public BitCut choose(NodeRules rules) {
        long mostChildren = (long) (spfac * Math.sqrt(rules.size()));
        int mostBits = Math.clamp(Long.numberOfTrailingZeros(Long.highestOneBit(mostChildren)), 1, MAX_BITS);
        Candidate[] bestOfBits = {new Candidate(BitCut.none(rules.family()), 1, 1)};
        for (Dimension dimension : diverse(Dimension.of(rules))) {
            bestOfBits = extend(bestOfBits, dimension, mostBits, rules.size());
        }
        for (Candidate grid : bestOfBits) {
            if (grid.fullestShare() * rules.size() <= binth && makesOnlyLeaves(rules, grid.cut())) {
                return grid.cut();
            }
        }
        return bestOfBits[bestOfBits.length - 1].cut();
    }

    private boolean makesOnlyLeaves(NodeRules rules, BitCut cut) {
        return Arrays.stream(rules.sizes(cut)).allMatch(size -> size <= binth);
    }

    private static List<Dimension> diverse(List<Dimension> dimensions) {
        int[] distinct = dimensions.stream().mapToInt(Dimension::distinctRanges).toArray();
        // A field of the 5-tuple that is not worth cutting still counts towards the mean, with its one range.
        int fields = Math.max(distinct.length, TUPLE_FIELDS);
        int sum = Arrays.stream(distinct).sum() + fields - distinct.length;
        return IntStream.range(0, distinct.length)
                .filter(index -> distinct[index] * fields >= sum)
                .mapToObj(dimensions::get)
                .toList();
    }

    /** The best grid of each size, once another field may have some of its bits. */
    private static Candidate[] extend(Candidate[] grids, Dimension dimension, int mostBits, int rules) {
        int ownBits = Math.min(dimension.bits(), mostBits);
        Candidate[] extended = Arrays.copyOf(grids, Math.min(grids.length + ownBits, mostBits + 1));
        for (int bits = 1; bits <= ownBits; bits++) {
            Dimension.Parts parts = dimension.cut(bits);
            double fullestShare = (double) parts.fullest() / rules;
            double meanShare = (double) parts.total() / rules / (1 << bits);
            for (int others = 0; others < grids.length && others + bits <= mostBits; others++) {
                Candidate base = grids[others];
                Candidate rival = extended[others + bits];
                if (rival == null || base.cost() * fullestShare * meanShare < rival.cost()) {
                    extended[others + bits] = new Candidate(
                            base.cut().withField(dimension.field(), dimension.leading(bits)),
                            base.fullestShare() * fullestShare,
                            base.meanShare() * meanShare);
                }
            }
        }
        return extended;
    }
}
