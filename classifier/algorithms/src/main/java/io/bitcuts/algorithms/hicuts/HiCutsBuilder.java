package io.bitcuts.algorithms.hicuts;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.tree.CutChooser;
import io.bitcuts.algorithms.tree.CutTree;
import io.bitcuts.algorithms.tree.Dimension;
import io.bitcuts.algorithms.tree.Forest;
import io.bitcuts.algorithms.tree.NodeRules;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.Comparator;
import java.util.List;

/** Cuts one field at each node, as finely as the space factor allows, choosing the field whose fullest part is least. */
public final class HiCutsBuilder implements TableBuilder {
    private static final String NAME = "hicuts";

    private record Candidate(Dimension dimension, int bits, Dimension.Parts parts) {}

    /** Where one cut separates nothing yet, the field with the most distinct ranges promises most below. */
    private static final Comparator<Candidate> BEST_FIRST = Comparator.<Candidate>comparingInt(
                    candidate -> candidate.parts().fullest())
            .thenComparingInt(candidate -> -candidate.dimension().distinctRanges());

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone(NAME, options);
        Forest forest = new Forest(NAME, family, boxes, options);
        double spfac = forest.useSpfac();
        new CutTree(forest, boxes, rules -> choose(rules, forest.binth(), spfac)).growAll();
        return forest.finish();
    }

    private static BitCut choose(NodeRules rules, int binth, double spfac) {
        BitCut none = BitCut.none(rules.family());
        return Dimension.of(rules).stream()
                .map(dimension -> finest(dimension, binth, spfac * rules.size()))
                .min(BEST_FIRST)
                .map(best -> none.withField(
                        best.dimension().field(), best.dimension().leading(best.bits())))
                .orElse(none);
    }

    private static Candidate finest(Dimension dimension, int binth, double space) {
        int bits = 1;
        Dimension.Parts parts = dimension.cut(bits);
        while (bits < Math.min(dimension.bits(), CutChooser.MAX_BITS) && parts.fullest() > binth) {
            Dimension.Parts finer = dimension.cut(bits + 1);
            if (finer.total() + (2L << bits) > space) {
                break;
            }
            parts = finer;
            bits++;
        }
        return new Candidate(dimension, bits, parts);
    }
}
