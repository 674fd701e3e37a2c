package io.bitcuts.algorithms.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableContract;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the journal's algorithm and its baselines owe beyond right answers. */
public abstract class PublishedContract extends TableContract {
    @Test
    void describesWhatLookupsMeet() {
        RandomBoxes random = new RandomBoxes(Family.IPV4, 5, true);
        List<Box> boxes = random.boxes(120);
        try (Table table = builder().build(Family.IPV4, boxes, options())) {
            Set<Long> leaves = new HashSet<>();
            table.forEachLeaf(leaf -> leaves.add(leaf.id()));
            int worst = (int) table.describe().get("worstAccesses");
            for (Key key : random.keys(boxes, 2000)) {
                Probe probe = table.probe(key);
                assertThat(probe.accesses()).isBetween(1, worst);
                assertThat(Arrays.stream(probe.leaves()).allMatch(leaves::contains))
                        .isTrue();
            }
            assertThat(Arrays.stream(table.spreadOut())).allMatch(share -> share > 0 && share <= 1);
        }
    }

    @Test
    void isRightAtTheExtremesOfBinthAndSpfac() {
        for (int seed = 0; seed < 24; seed++) {
            RandomBoxes random = new RandomBoxes(Family.IPV4, seed, seed % 3 == 0);
            List<Box> boxes = random.boxes(16);
            OptionalDouble spfac = OptionalDouble.of(seed % 2 == 0 ? 1 : 64);
            try (Table table = builder().build(Family.IPV4, boxes, options().withCuts(OptionalInt.of(1), spfac))) {
                assertFirstMatches(table, boxes, random.keys(boxes, 500));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void noSingleBitIsTakenForAWildcard(Family family) {
        Box all = Box.all(family);
        for (int field = 0; field < family.fields(); field++) {
            for (int bit = 0; bit < family.fieldBits(field) && !family.isPort(field); bit++) {
                List<Box> boxes = List.of(all.withBits(field, 0, 1L << bit), all);
                Key clear = Key.ofFields(family, any -> 0);
                assertFirstMatches(family, boxes, List.of(clear, clear.withField(field, 1L << bit)));
            }
        }
    }

    @Test
    void givesUpWhenItsTimeIsSpent() {
        List<Box> boxes = new RandomBoxes(Family.IPV4, 6, false).boxes(100);
        assertThatThrownBy(() -> builder().build(Family.IPV4, boxes, options().withTimeBudget(Duration.ZERO)))
                .isInstanceOf(CannotBuildException.class)
                .hasMessageContaining("time budget");
    }
}
