package io.bitcuts.algorithms.groups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import io.bitcuts.tables.table.TableContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GroupsTest extends TableContract {
    private static final Box ALL = Box.all(Family.IPV4);

    @Override
    protected TableBuilder builder() {
        return new GroupsBuilder();
    }

    @Test
    void aGroupTakesExactlyTheBoxesThatOverlapNoMember() {
        List<Box> boxes = new RandomBoxes(Family.IPV4, 7, true)
                .boxes(3000).stream()
                        .filter(box -> box.fixedBits(0) != 0 && box.fixedBits(1) != 0)
                        .toList();
        DisjointBoxes group =
                new DisjointBoxes(boxes, new Ternary(Family.IPV4, boxes), new BuildLimits("test", options()));
        List<Box> members = new ArrayList<>();
        for (int rule = 0; rule < boxes.size(); rule++) {
            boolean disjoint = members.stream().noneMatch(boxes.get(rule)::overlaps);
            assertThat(group.offer(rule)).isEqualTo(disjoint);
            if (disjoint) {
                members.add(boxes.get(rule));
            }
        }
        assertThat(members).hasSizeGreaterThan(100);
    }

    @Test
    void checksForFalsePositivesAndClassifiesRulesOutsideTheGroups() {
        List<Box> boxes = new ArrayList<>();
        IntStream.range(0, 6).forEach(host -> boxes.add(ALL.withBits(0, host, 0xFFFF_FFFFL)));
        boxes.add(ALL.withBits(0, 0, 0xFFFF_FF00L));
        boxes.add(ALL.withBits(0, 0, 0xFFFF_0000L));
        try (Table table =
                builder().build(Family.IPV4, boxes, options().withSettings(Map.of("bitcuts-groups.groups", "1")))) {
            assertThat(table.describe())
                    .containsEntry("groupCoverage", List.of(0.75))
                    .containsEntry("ungroupedRules", 2);
            assertThat(table.probe(Key.ipv4(2, 0, 0)).accesses())
                    .as("root and rule")
                    .isEqualTo(2);
            assertThat(table.probe(Key.ipv4(0x102, 0, 0)).match()).isEqualTo(7);
            assertThat(table.probe(Key.ipv4(0x10002, 0, 0)).match()).isEqualTo(Table.NO_MATCH);
        }
    }

    @Test
    void separatesPortRangesThatAreNoPrefixes() {
        List<Box> boxes = IntStream.range(0, 60)
                .mapToObj(step -> ALL.withRange(Family.IPV4.destinationPortField(), 1000 * step, 1000 * step + 999))
                .toList();
        try (Table table = builder().build(Family.IPV4, boxes, options())) {
            assertThat((int) table.describe().get("largestLeaf")).isLessThanOrEqualTo(2);
            assertFirstMatches(table, boxes, new RandomBoxes(Family.IPV4, 1, false).keys(boxes, 2000));
        }
    }

    @Test
    void stopsAtTheTimeBudget() {
        assertThatThrownBy(() ->
                        builder().build(Family.IPV4, List.of(ALL), options().withTimeBudget(Duration.ZERO)))
                .hasMessageContaining("time budget");
    }
}
