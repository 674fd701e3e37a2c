package io.bitcuts.tables.bitcuts;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ProofTest {
    @Property(seed = "1", tries = 60)
    void provesWhatTheBuilderMakes(@ForAll long seed, @ForAll Family family, @ForAll @IntRange(max = 600) int count) {
        List<Box> boxes = new RandomBoxes(family, seed, seed % 2 == 0).boxes(count);
        assertThat(Proof.check(reader(family, boxes), boxes)).isEmpty();
    }

    @Test
    void noFlippedBitThatChangesAnAnswerPasses() {
        RandomBoxes source = new RandomBoxes(Family.IPV4, 7, false);
        List<Box> boxes = source.boxes(120);
        List<Key> keys = source.keys(boxes, 500);
        int[] expected = keys.stream()
                .mapToInt(key -> RandomBoxes.firstMatch(boxes, key))
                .toArray();
        TableReader reader = reader(Family.IPV4, boxes);
        Random random = new Random(7);
        int refused = 0;
        for (int flip = 0; flip < 1500; flip++) {
            TableReader broken = reader.copyTo(ByteBuffer.allocate(reader.sizeBytes()));
            int at = random.nextInt(reader.sizeBytes());
            broken.bytes().put(at, (byte) (broken.bytes().get(at) ^ 1 << random.nextInt(8)));
            if (Proof.check(broken, boxes).isPresent()) {
                refused++;
            } else {
                assertThat(keys.stream()
                                .mapToInt(key -> Walk.of(broken, key).probe().match())
                                .toArray())
                        .isEqualTo(expected);
            }
        }
        assertThat(refused).isGreaterThan(1200);
    }

    @Test
    void findsARuleMissingForASingleHeader() {
        List<Box> boxes = IntStream.range(0, 100).mapToObj(ProofTest::host).toList();
        TableReader reader = reader(Family.IPV4, boxes.subList(0, 99));
        assertThat(Proof.check(reader, boxes)).hasValueSatisfying(flaw -> {
            assertThat(flaw.position()).isEqualTo(99);
            assertThat(flaw.reason()).contains("missing");
        });
    }

    @Test
    void findsASearchThatEndsTooSoon() {
        Box[] boxes = {Box.all(Family.IPV4).withRange(Family.IPV4.destinationPortField(), 80, 80), host(1)};
        int[] results = {Layout.result(0, 1), Layout.result(1, 0)};
        TableWriter writer = new TableWriter(Family.IPV4, boxes, results, new WorkLimit(1000, 0));
        TableReader reader = writer.finish(new int[] {writer.leaf(new int[] {1}), writer.leaf(new int[] {0})});
        assertThat(Proof.check(reader, List.of(boxes)))
                .hasValueSatisfying(flaw -> assertThat(flaw.reason()).contains("ends the search"));
    }

    private static Box host(int address) {
        return Box.all(Family.IPV4).withBits(Family.IPV4.sourceField(), address, -1);
    }

    private static TableReader reader(Family family, List<Box> boxes) {
        try (BitCutsTable table = (BitCutsTable) new BitCutsBuilder().build(family, boxes, BuildOptions.DEFAULTS)) {
            return table.reader().copyTo(ByteBuffer.allocate((int) table.bytes()));
        }
    }
}
