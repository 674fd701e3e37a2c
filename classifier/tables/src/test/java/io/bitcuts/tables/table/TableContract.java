package io.bitcuts.tables.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.key.KeyBurst;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every algorithm and every kernel must do. */
public abstract class TableContract {
    protected abstract TableBuilder builder();

    protected BuildOptions options() {
        return BuildOptions.DEFAULTS;
    }

    /** False for an algorithm that refuses masks which are no prefixes. */
    protected boolean takesAnyMask() {
        return true;
    }

    protected int seeds() {
        return 12;
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void findsTheFirstMatchAmongHeavyOverlaps(Family family) {
        for (int seed = 0; seed < seeds(); seed++) {
            RandomBoxes random = new RandomBoxes(family, seed, takesAnyMask() && seed % 2 == 1);
            List<Box> boxes = random.boxes(2 + new Random(seed).nextInt(200));
            assertFirstMatches(family, boxes, random.keys(boxes, 1000));
        }
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void takesNoRuleOneRuleAndOnlyDuplicates(Family family) {
        RandomBoxes random = new RandomBoxes(family, 1, false);
        Box box = random.box();
        for (List<Box> boxes :
                List.of(List.<Box>of(), List.of(box), List.of(Box.all(family)), Collections.nCopies(50, box))) {
            assertFirstMatches(family, boxes, random.keys(boxes, 200));
        }
    }

    @Test
    void takesEveryBurstSizeAndWritesNothingBeyondIt() {
        RandomBoxes random = new RandomBoxes(Family.IPV4, 2, false);
        List<Box> boxes = random.boxes(100);
        KeyBurst burst = new KeyBurst(Family.IPV4);
        try (Table table = builder().build(Family.IPV4, boxes, options())) {
            for (int size = KeyBurst.CAPACITY; size >= 0; size--) {
                int[] expected = new int[KeyBurst.CAPACITY];
                burst.size(0);
                for (Key key : random.keys(boxes, size)) {
                    expected[burst.size()] = RandomBoxes.firstMatch(boxes, key);
                    burst.add(key);
                }
                int[] matches = new int[KeyBurst.CAPACITY];
                table.classify(burst, matches);
                assertThat(matches).isEqualTo(expected);
            }
        }
    }

    @Test
    void keysOfALeafRegionReachItOrAreDecidedBeforeItsTree() {
        List<Box> boxes = new RandomBoxes(Family.IPV4, 3, false).boxes(150);
        Random random = new Random(3);
        try (Table table = builder().build(Family.IPV4, boxes, options())) {
            List<Leaf> leaves = new ArrayList<>();
            table.forEachLeaf(leaves::add);
            assertThat(leaves).isNotEmpty();
            for (Leaf leaf : leaves) {
                Probe probe = table.probe(leaf.region().sample(random));
                if (leaf.tree() == 0 || probe.match() == Table.NO_MATCH) {
                    assertThat(probe.leaves()).contains(leaf.id());
                }
            }
        }
    }

    @Test
    void keepsUnderAMemoryLimitOrRefuses() {
        List<Box> boxes = new RandomBoxes(Family.IPV4, 4, false).boxes(200);
        for (long limit : new long[] {100, 20_000}) {
            try (Table table = builder().build(Family.IPV4, boxes, options().withMemoryLimit(OptionalLong.of(limit)))) {
                assertThat(table.bytes()).isLessThanOrEqualTo(limit);
            } catch (CannotBuildException refusal) {
                assertThat(refusal).hasMessageContaining("memory limit");
            }
        }
    }

    protected final void assertFirstMatches(Family family, List<Box> boxes, List<Key> keys) {
        try (Table table = builder().build(family, boxes, options())) {
            assertFirstMatches(table, boxes, keys);
        }
    }

    public static void assertFirstMatches(Table table, List<Box> boxes, List<Key> keys) {
        KeyBurst burst = new KeyBurst(table.family());
        int[] matches = new int[KeyBurst.CAPACITY];
        for (int from = 0; from < keys.size(); from += KeyBurst.CAPACITY) {
            List<Key> some = keys.subList(from, Math.min(keys.size(), from + KeyBurst.CAPACITY));
            burst.size(0);
            some.forEach(burst::add);
            table.classify(burst, matches);
            for (int index = 0; index < some.size(); index++) {
                Key key = some.get(index);
                int expected = RandomBoxes.firstMatch(boxes, key);
                assertThat(matches[index]).as("burst lookup of %s", key).isEqualTo(expected);
                assertThat(table.probe(key).match()).as("probe of %s", key).isEqualTo(expected);
            }
        }
    }
}
