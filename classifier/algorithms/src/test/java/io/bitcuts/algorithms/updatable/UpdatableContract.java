package io.bitcuts.algorithms.updatable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a table that updates in place must do, checked against a linear scan of the boxes that it should hold. */
public abstract class UpdatableContract extends TableContract {
    private record Held(int id, long priority, Box box) {}

    private final List<Held> held = new ArrayList<>();
    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(Family.class)
    void buildsNineTenthsThenInsertsATenthAndDeletesATenth(Family family) {
        RandomBoxes source = new RandomBoxes(family, 5, false);
        List<Box> all = source.boxes(1000);
        UpdatableTable table = build(family, all.subList(0, 900), options());
        all.subList(900, 1000).forEach(box -> insert(table, box, UpdatableTable.priorityOf(random.nextInt(900)) - 1));
        assertAnswers(table, source.keys(all, 1000));
        IntStream.range(0, 100).forEach(count -> deleteAny(table));
        assertAnswers(table, source.keys(all, 1000));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void followsRandomInterleavingsAndGivesAllMemoryBack(Family family) {
        for (int seed = 0; seed < 4; seed++) {
            RandomBoxes source = new RandomBoxes(family, seed, seed == 1);
            List<Box> boxes = seed < 2 ? source.boxes(300) : sameMasks(family, 300);
            UpdatableTable table = build(family, List.of(), options());
            long emptyBytes = table.bytes();
            for (int step = 0; step < 3000; step++) {
                if (held.isEmpty() || random.nextInt(10) < (step % 1500 < 1000 ? 7 : 2)) {
                    insert(table, boxes.get(random.nextInt(boxes.size())), random.nextInt(500));
                } else {
                    deleteAny(table);
                }
                if (step % 50 == 0) {
                    assertAnswers(table, source.keys(boxes, 30));
                }
            }
            assertEachBoxStoredOnce(table);
            while (!held.isEmpty()) {
                deleteAny(table);
            }
            assertThat(table.bytes()).isEqualTo(emptyBytes);
        }
    }

    @Test
    void anInsertionPastTheMemoryLimitChangesNothing() {
        long emptyBytes = build(Family.IPV4, List.of(), options()).bytes();
        List<Box> boxes = sameMasks(Family.IPV4, 200);
        for (long limit = emptyBytes + 100; limit < emptyBytes + 6000; limit += 290) {
            UpdatableTable table = build(Family.IPV4, List.of(), options().withMemoryLimit(OptionalLong.of(limit)));
            assertThatThrownBy(() -> boxes.forEach(box -> insert(table, box, random.nextInt(100))))
                    .isInstanceOf(CannotBuildException.class)
                    .hasMessageContaining("memory limit");
            assertThat(table.bytes()).isLessThanOrEqualTo(limit);
            assertEachBoxStoredOnce(table);
            assertAnswers(table, new RandomBoxes(Family.IPV4, 1, false).keys(boxes, 200));
        }
    }

    @Test
    void refusesUnknownIdsAndPrioritiesOutOfRange() {
        Box all = Box.all(Family.IPV4);
        UpdatableTable table = build(Family.IPV4, List.of(all), options());
        table.delete(0);
        for (int id : new int[] {-1, 0, 1}) {
            assertThatThrownBy(() -> table.delete(id)).isInstanceOf(IllegalArgumentException.class);
        }
        for (long priority : new long[] {-1, UpdatableTable.MAX_PRIORITY + 1}) {
            assertThatThrownBy(() -> table.insert(all, priority)).isInstanceOf(IllegalArgumentException.class);
        }
        assertThatThrownBy(() -> table.insert(Box.all(Family.IPV6), 0)).isInstanceOf(IllegalArgumentException.class);
        int id = table.insert(all, UpdatableTable.MAX_PRIORITY);
        assertThat(table.probe(Key.ipv4(1, 2, 3)).match()).isEqualTo(id);
    }

    @Test
    void stopsAtTheTimeBudget() {
        List<Box> boxes = Collections.nCopies(5000, Box.all(Family.IPV4));
        assertThatThrownBy(() -> builder().build(Family.IPV4, boxes, options().withTimeBudget(Duration.ZERO)))
                .hasMessageContaining("time budget");
    }

    /** Boxes that fall into one group or tuple, with some addresses repeated many times. */
    private List<Box> sameMasks(Family family, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> Box.all(family)
                        .withBits(family.sourceField(), 10 << 24 | random.nextInt(index % 2 == 0 ? 2 : 4096), -1)
                        .withBits(family.sourcePortField() - 1, random.nextInt(2), 0xFFFF_FFFFL)
                        .withRange(family.destinationPortField(), random.nextInt(100), 100 + random.nextInt(100)))
                .toList();
    }

    private UpdatableTable build(Family family, List<Box> boxes, BuildOptions options) {
        held.clear();
        for (int position = 0; position < boxes.size(); position++) {
            held.add(new Held(position, UpdatableTable.priorityOf(position), boxes.get(position)));
        }
        return (UpdatableTable) builder().build(family, boxes, options);
    }

    private void insert(UpdatableTable table, Box box, long priority) {
        held.add(new Held(table.insert(box, priority), priority, box));
    }

    private void deleteAny(UpdatableTable table) {
        table.delete(held.remove(random.nextInt(held.size())).id());
    }

    private void assertEachBoxStoredOnce(UpdatableTable table) {
        List<Integer> stored = new ArrayList<>();
        int worstAccesses = (int) table.describe().get("worstAccesses");
        table.forEachLeaf(leaf -> {
            IntStream.of(leaf.boxes()).forEach(stored::add);
            assertThat(table.probe(leaf.region().sample(random)).accesses()).isLessThanOrEqualTo(worstAccesses);
        });
        assertThat(stored.stream().sorted())
                .containsExactlyElementsOf(held.stream().map(Held::id).sorted().toList());
    }

    private void assertAnswers(UpdatableTable table, List<Key> keys) {
        held.sort(Comparator.comparingLong(Held::priority).thenComparingInt(Held::id));
        List<Box> boxes = held.stream().map(Held::box).toList();
        int[] match = new int[1];
        for (Key key : keys) {
            int position = RandomBoxes.firstMatch(boxes, key);
            table.classify(KeyBurst.holding(key), match);
            assertThat(match[0])
                    .isEqualTo(
                            position < 0 ? Table.NO_MATCH : held.get(position).id());
        }
    }
}
