package io.bitcuts.tables.bitcuts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableContract;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HostileShapesTest {
    private static final Family V4 = Family.IPV4;
    private static final Box ALL = Box.all(V4);

    enum Hostile {
        CROSSING_PORT_RANGES,
        PORT_STRIPES,
        RANGES_AROUND_ONE_POINT,
        NESTED_PREFIXES,
        SCATTERED_MASKS,
        NEAR_TWINS_UNDER_A_WILDCARD;

        List<Box> boxes(int count) {
            Random random = new Random(ordinal());
            return IntStream.range(0, count)
                    .mapToObj(at -> box(at, count, random))
                    .toList();
        }

        private Box box(int at, int count, Random random) {
            int port = V4.sourcePortField() + at % 2;
            return switch (this) {
                case CROSSING_PORT_RANGES ->
                    range(range(ALL, V4.sourcePortField(), random), V4.destinationPortField(), random);
                case PORT_STRIPES -> ALL.withRange(port, at * 13 % 65_000, at * 13 % 65_000 + 20);
                case RANGES_AROUND_ONE_POINT ->
                    ALL.withRange(port, 32_767 - at % 32_000, 32_768 + (count - at) % 32_000);
                case NESTED_PREFIXES ->
                    ALL.withBits(0, 0x0A0B_0C0D, -1L << at % 33)
                            .withBits(1, 0x0102_0304, -1L << 32 - at / 33 % 33)
                            .withRange(port, at / 1089, at / 1089);
                case SCATTERED_MASKS ->
                    ALL.withBits(0, random.nextInt(), random.nextInt() & random.nextInt())
                            .withBits(1, random.nextInt(), random.nextInt() & random.nextInt());
                case NEAR_TWINS_UNDER_A_WILDCARD ->
                    at == count / 2
                            ? ALL.withBits(0, 0x0A00_0000, 0xFF00_0000L)
                            : ALL.withBits(0, 0x0A00_0001, -1).withRange(port, 1000, 1001 + at % 60_000);
            };
        }

        private static Box range(Box box, int field, Random random) {
            int[] ends = random.ints(2, 0, 65_536).sorted().toArray();
            return box.withRange(field, ends[0], ends[1]);
        }
    }

    @ParameterizedTest
    @EnumSource(Hostile.class)
    void buildsRightInBoundedMemory(Hostile shape) {
        List<Box> boxes = shape.boxes(3000);
        try (Table table = new BitCutsBuilder().build(V4, boxes, BuildOptions.DEFAULTS)) {
            assertThat(table.bytes()).isLessThan(5_000_000);
            assertThat(Proof.check((BitCutsTable) table, boxes)).isEmpty();
            TableContract.assertFirstMatches(table, boxes, new RandomBoxes(V4, 1, true).keys(boxes, 500));
        }
    }

    @ParameterizedTest
    @EnumSource(Hostile.class)
    void meetsAnyLimitDownToTheLeastAndNamesThatBelowIt(Hostile shape) {
        List<Box> boxes = shape.boxes(1000);
        long least = BitCutsBuilder.leastBytes(V4, boxes);
        for (long limit : new long[] {least, least + least / 10, 2 * least}) {
            try (Table table = build(boxes, limit)) {
                assertThat(table.bytes()).isLessThanOrEqualTo(limit);
                TableContract.assertFirstMatches(table, boxes, new RandomBoxes(V4, 2, true).keys(boxes, 300));
            }
        }
        assertThatThrownBy(() -> build(boxes, least - 1))
                .isInstanceOf(CannotBuildException.class)
                .hasMessageContaining("least possible size is " + least);
    }

    @ParameterizedTest
    @EnumSource(names = {"SCATTERED_MASKS", "CROSSING_PORT_RANGES"})
    void rationsMemoryWhenRulesAreTooManyForASearch(Hostile shape) {
        List<Box> boxes = shape.boxes(160_000);
        long limit = 2 * BitCutsBuilder.leastBytes(V4, boxes);
        try (Table table = build(boxes, limit)) {
            assertThat(table.bytes()).isLessThanOrEqualTo(limit);
            TableContract.assertFirstMatches(table, boxes, new RandomBoxes(V4, 3, true).keys(boxes, 200));
        }
    }

    private static Table build(List<Box> boxes, long limitBytes) {
        return new BitCutsBuilder()
                .build(V4, boxes, BuildOptions.DEFAULTS.withMemoryLimit(OptionalLong.of(limitBytes)));
    }
}
