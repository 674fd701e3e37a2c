package io.bitcuts.rules.header;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HeaderSetsTest {
    private static final int SMALL = 32;

    @Property(seed = "1", tries = 3000)
    void fieldSetsAgreeWithEnumeration(@ForAll long seed) {
        Random random = new Random(seed);
        long[] a = random.longs(4, 0, SMALL).toArray();
        long[] b = random.longs(4, 0, SMALL).toArray();
        a[3] &= random.nextInt();
        b[3] &= random.nextInt();
        FieldSet first = FieldSet.of(a[0], a[1], a[2], a[3]);
        FieldSet second = FieldSet.of(b[0], b[1], b[2], b[3]);
        List<Long> inFirst = members(first);
        assertThat(inFirst)
                .isEqualTo(LongStream.rangeClosed(a[0], a[1])
                        .filter(value -> ((value ^ a[2]) & a[3]) == 0)
                        .boxed()
                        .toList());
        if (first != null && second != null) {
            assertThat(first.sample(random)).isIn(inFirst);
            assertThat(first.covers(second)).isEqualTo(inFirst.containsAll(members(second)));
            assertThat(members(first.intersection(second)))
                    .isEqualTo(inFirst.stream().filter(second::contains).toList());
        }
    }

    private static List<Long> members(FieldSet set) {
        return LongStream.range(0, SMALL)
                .filter(value -> set != null && set.contains(value))
                .boxed()
                .toList();
    }

    @Property(seed = "2", tries = 100)
    void packedBoxTestsAgreeWithRegions(@ForAll long seed, @ForAll Family family) {
        List<Box> boxes = new RandomBoxes(family, seed, true).boxes(30);
        for (Box first : boxes) {
            for (Box second : boxes) {
                Region both = Region.of(first).intersection(Region.of(second));
                assertThat(first.overlaps(second)).isEqualTo(both != null);
                assertThat(first.covers(second)).isEqualTo(Region.of(first).covers(Region.of(second)));
                if (both != null) {
                    Region packed = Region.of(first.intersection(second));
                    assertThat(packed.covers(both) && both.covers(packed)).isTrue();
                }
            }
        }
    }
}
