package io.bitcuts.algorithms.dbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.tables.table.TableContract;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DbsTest extends TableContract {
    @Override
    protected TableBuilder builder() {
        return new DbsBuilder();
    }

    @Override
    protected BuildOptions options() {
        return BuildOptions.DEFAULTS.withSettings(Map.of("dbs.bits", "7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"swap", "incremental"})
    void findsTheScatteredBitsThatTellAllRulesApart(String method) {
        List<Box> boxes = IntStream.range(0, 64)
                .mapToObj(rule -> Box.all(Family.IPV4)
                        .withBits(0, Integer.expand(rule, 0x0100_1010), 0xFFFF_FFFFL)
                        .withRange(Family.IPV4.destinationPortField(), rule >> 3 << 5, rule >> 3 << 5))
                .toList();
        BuildOptions options = options().withSettings(Map.of("dbs.bits", "6", "dbs.selection", method));
        try (Table table = builder().build(Family.IPV4, boxes, options)) {
            assertThat(table.describe()).containsEntry("worstAccesses", 2).containsEntry("wrap", 1.0 / 64);
            assertFirstMatches(table, boxes, new RandomBoxes(Family.IPV4, 1, false).keys(boxes, 500));
        }
    }

    @Test
    void scoresABitStringAsItsRealBlocksWould() {
        List<Box> boxes = new RandomBoxes(Family.IPV4, 1, true).boxes(300);
        Wrap wrap = new Wrap(new Ternary(Family.IPV4, boxes), 12);
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            BitCut cut = BitCut.none(Family.IPV4);
            for (int bits = random.nextInt(13); bits > 0; bits--) {
                cut = cut.with(0, 1L << random.nextInt(64));
            }
            int[] sizes = cut.sizes(boxes);
            double squares =
                    Arrays.stream(sizes).mapToDouble(size -> size * size).sum();
            assertThat(wrap.score(cut))
                    .isEqualTo(new Wrap.Score(Arrays.stream(sizes).max().orElseThrow(), squares));
        }
    }

    @Test
    void stopsAtTheTimeBudget() {
        assertThatThrownBy(
                        () -> builder().build(Family.IPV4, List.of(), options().withTimeBudget(Duration.ZERO)))
                .hasMessageContaining("time budget");
    }
}
