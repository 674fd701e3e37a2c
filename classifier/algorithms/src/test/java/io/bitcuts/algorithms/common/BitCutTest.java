package io.bitcuts.algorithms.common;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.rules.header.Region;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BitCutTest {
    @ParameterizedTest
    @EnumSource(Family.class)
    void aBucketHoldsExactlyTheBoxesThatReachIntoIt(Family family) {
        Random random = new Random(1);
        for (int seed = 0; seed < 40; seed++) {
            List<Box> boxes = new RandomBoxes(family, seed, true).boxes(60);
            BitCut cut = BitCut.none(family);
            while (cut.bits() < 6) {
                int field = random.nextInt(family.fields());
                cut = cut.withField(field, 1L << random.nextInt(family.fieldBits(field)));
            }
            int[][] buckets = cut.split(boxes);
            for (int bucket = 0; bucket < buckets.length; bucket++) {
                Region region = cut.narrow(Region.all(family), bucket);
                Key key = region.sample(random);
                assertThat(cut.bucket(key)).isEqualTo(bucket);
                assertThat(buckets[bucket])
                        .isEqualTo(IntStream.range(0, boxes.size())
                                .filter(index -> region.intersection(Region.of(boxes.get(index))) != null)
                                .toArray());
            }
        }
    }
}
