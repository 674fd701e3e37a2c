package io.bitcuts.algorithms.dbs;

import io.bitcuts.algorithms.bitforest.BitNode;
import io.bitcuts.algorithms.bitforest.FlatForest;
import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.IntsKey;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** One table, indexed by a string of chosen bits, of blocks of rules. An access is the table or a rule. */
public final class DbsBuilder implements TableBuilder {
    private static final int PAPER_BITS = 16;
    private static final int MAX_BITS = 22;
    /** The paper's 16 bits are for 512 rules or more. Fewer rules get at most 128 blocks each. */
    private static final int SPARE_BITS = 6;
    /** Bits are chosen on a sample of a larger set. */
    private static final int MAX_SAMPLE = 16_384;

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings settings = new AlgorithmSettings("dbs", options, "selection", "bits");
        String method = settings.choice("selection", "swap", "incremental");
        int fitting = Integer.SIZE - Integer.numberOfLeadingZeros(boxes.size()) + SPARE_BITS;
        int length = settings.integer("bits", Math.min(PAPER_BITS, fitting), 1, MAX_BITS);
        BuildLimits limits = new BuildLimits("dbs", options);
        FlatForest flatForest = new FlatForest(family, boxes, limits);

        BitStringChoice selection =
                new BitStringChoice(family, new Ternary(family, sample(boxes, options.seed())), length, limits);
        BitCut cut = method.equals("swap") ? selection.swap(options.seed()) : selection.incremental();
        IntSummaryStatistics sizes = Arrays.stream(cut.sizes(boxes)).summaryStatistics();
        limits.checkWorkingBytes(sizes.getSum() * Integer.BYTES);
        flatForest.add(new BitNode.Cut(cut, blocks(cut, boxes), boxes.size()));

        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("selection", method);
        facts.put("bits", cut.bits());
        facts.put("wrap", (double) sizes.getMax() / Math.max(1, boxes.size()));
        facts.put("averageBlock", sizes.getAverage());
        return flatForest.finish(facts);
    }

    private static List<Box> sample(List<Box> boxes, long seed) {
        return boxes.size() <= MAX_SAMPLE
                ? boxes
                : new Random(seed)
                        .ints(0, boxes.size())
                        .distinct()
                        .limit(MAX_SAMPLE)
                        .mapToObj(boxes::get)
                        .toList();
    }

    private static BitNode[] blocks(BitCut cut, List<Box> boxes) {
        Map<IntsKey, BitNode> distinct = new HashMap<>();
        return Arrays.stream(cut.split(boxes))
                .map(block -> distinct.computeIfAbsent(new IntsKey(block), key -> new BitNode.Rules(block)))
                .toArray(BitNode[]::new);
    }
}
