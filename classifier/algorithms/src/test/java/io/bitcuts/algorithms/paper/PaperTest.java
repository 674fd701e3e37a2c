package io.bitcuts.algorithms.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.tree.NodeRules;
import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PaperTest extends PublishedContract {
    /** Table 1 of the paper, with its bit 0 as the leading bit of the source address. */
    private static final List<Box> TABLE_1 = Stream.of("100010", "100011", "11*011", "111001", "10****", "***00*")
            .map(bits -> Box.all(Family.IPV4)
                    .withBits(
                            0,
                            leading(bits.replace('*', '0')),
                            leading(bits.replace('0', '1').replace('*', '0'))))
            .toList();

    private final BuildLimits limits = new BuildLimits("test", BuildOptions.DEFAULTS);

    private static long leading(String bits) {
        return Long.parseLong(bits, 2) << (Integer.SIZE - bits.length());
    }

    private static NodeRules root(List<Box> boxes) {
        return NodeRules.of(Family.IPV4, boxes, IntStream.range(0, boxes.size()).toArray());
    }

    @Override
    protected TableBuilder builder() {
        return new PaperBuilder();
    }

    @Test
    void cutsTable1OnBits1And4And5() {
        BitCut cut = new BitSelection(2, 4, limits).choose(root(TABLE_1));
        assertThat(cut.mask(0)).isEqualTo(leading("010011") << Integer.SIZE);
        assertThat(cut.split(TABLE_1))
                .isDeepEqualTo(new int[][] {{4, 5}, {4, 5}, {0, 4}, {1, 4}, {5}, {3, 5}, {}, {2}});

        BuildOptions binth2 = options().withCuts(OptionalInt.of(2), OptionalDouble.empty());
        try (Table table = builder().build(Family.IPV4, TABLE_1, binth2)) {
            assertThat(table.describe()).containsEntry("nodes", 1).containsEntry("worstAccesses", 3);
            assertThat(table.spreadOut()).containsExactly(2.0 / 6);
        }
    }

    @Test
    void stopsAtTheBitThatReachesTheSpaceFactor() {
        // Bit 1 gives (7 + 2) / 6, and bit 4 then (8 + 4) / 6.
        assertThat(new BitSelection(2, 1.5, limits).choose(root(TABLE_1)).bits())
                .isEqualTo(1);
        assertThat(new BitSelection(2, 2, limits).choose(root(TABLE_1)).bits()).isEqualTo(2);
    }

    @Test
    void countingPicksTheBitsThatWrittenOutPairSetsPick() {
        for (int seed = 0; seed < 6; seed++) {
            List<Box> boxes = new RandomBoxes(Family.IPV4, seed, true).boxes(150);
            List<BitSet> pairSets = new ArrayList<>();
            for (int bit = 0; bit < 2 * Long.SIZE; bit++) {
                pairSets.add(pairsSeparated(boxes, bit));
            }
            Separability separability = new Separability(root(boxes), limits);
            for (int bit = separability.takeBestBit(); bit != Separability.NO_BIT; bit = separability.takeBestBit()) {
                BitSet taken = (BitSet) pairSets.get(bit).clone();
                assertThat(pairSets).allMatch(pairs -> pairs.cardinality() <= taken.cardinality());
                pairSets.forEach(pairs -> pairs.andNot(taken));
            }
            assertThat(pairSets).allMatch(BitSet::isEmpty);
        }
    }

    /** Definition 1 of the paper, for a cut on one bit. */
    private static BitSet pairsSeparated(List<Box> boxes, int bit) {
        int[][] halves = BitCut.none(Family.IPV4).with(bit / 64, 1L << bit).split(boxes);
        int[] sides = new int[boxes.size()];
        IntStream.of(halves[0]).forEach(rule -> sides[rule] |= 1);
        IntStream.of(halves[1]).forEach(rule -> sides[rule] |= 2);
        BitSet pairs = new BitSet();
        for (int second = 0; second < sides.length; second++) {
            for (int first = 0; first < second; first++) {
                pairs.set(first * sides.length + second, (sides[first] & sides[second]) == 0);
            }
        }
        return pairs;
    }

    @Test
    void withoutPruningIsRightButCostsMoreAtWorst() {
        RandomBoxes random = new RandomBoxes(Family.IPV4, 7, false);
        List<Box> boxes = random.boxes(100);
        boxes.addAll(Collections.nCopies(20, boxes.getFirst()));
        BuildOptions off = options().withSettings(Map.of("bitcuts-paper.pruning", "off"));
        try (Table pruned = builder().build(Family.IPV4, boxes, options());
                Table whole = builder().build(Family.IPV4, boxes, off)) {
            assertFirstMatches(whole, boxes, random.keys(boxes, 2000));
            assertThat((int) whole.describe().get("worstAccesses"))
                    .isGreaterThan((int) pruned.describe().get("worstAccesses"));
        }
    }
}
