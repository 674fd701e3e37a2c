package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.Ranges;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Builds the stages: the segments of single fields, then tables that cross two stages each. A class ends at its first
 * rule that asks nothing of the fields still to come, since no later rule can win there.
 */
final class Mapper {
    /** A stage, the rules of each of its classes, and a bit for each field that it has read. */
    record Mapping(Stage stage, List<int[]> classes, int fields) {}

    private final Family family;
    private final List<Box> boxes;
    private final BuildLimits limits;
    private final TableBuffer buffer;

    /** For each rule, a bit for each field that it tests, and one above them if segments cannot decide it. */
    private final int[] testedFields;

    private final int[] found;

    Mapper(Family family, List<Box> boxes, BuildLimits limits, TableBuffer buffer) {
        this.family = family;
        this.boxes = boxes;
        this.limits = limits;
        this.buffer = buffer;
        this.testedFields = boxes.stream().mapToInt(this::testedFields).toArray();
        this.found = new int[boxes.size()];
    }

    private int testedFields(Box box) {
        int tested = 0;
        for (int field = 0; field < family.fields(); field++) {
            tested |= box.low(field) == 0 && box.high(field) == family.fieldMax(field) ? 0 : 1 << field;
            tested |= Ranges.isExact(box, field) ? 0 : 1 << field | 1 << family.fields();
        }
        return tested;
    }

    /** Maps all fields that some rule tests: the addresses together, the rest together, and then both. */
    Mapping mapAll() {
        int tested = Arrays.stream(testedFields).reduce(0, (left, right) -> left | right) & ~(1 << family.fields());
        return map(Math.max(tested, 1), 0);
    }

    private Mapping map(int fields, int slot) {
        if (Integer.bitCount(fields) == 1) {
            return segments(Integer.numberOfTrailingZeros(fields), slot);
        }
        int first = firstPart(fields);
        return cross(map(first, slot), map(fields & ~first, slot + 1));
    }

    /** Splits the addresses from the rest, the source from the destination, or else the last field from the others. */
    private int firstPart(int fields) {
        for (int bound : new int[] {family.sourcePortField(), family.destinationField()}) {
            int part = fields & ((1 << bound) - 1);
            if (part != 0 && part != fields) {
                return part;
            }
        }
        return fields ^ Integer.highestOneBit(fields);
    }

    private boolean isDecided(int position, int fields) {
        return (testedFields[position] & ~fields) == 0;
    }

    private Mapping segments(int field, int slot) {
        // Each bound is a value above the position of a rule that starts or has just ended there.
        long[] bounds = IntStream.range(0, boxes.size())
                .boxed()
                .flatMapToLong(position -> LongStream.of(
                                boxes.get(position).low(field),
                                boxes.get(position).high(field) + 1)
                        .map(value -> value << 30 | position))
                .sorted()
                .toArray();
        Classes classes = new Classes(limits);
        int[] starts = new int[bounds.length + 1];
        int[] numbers = new int[starts.length];
        int segments = 0;
        BitSet open = new BitSet();
        int next = 0;
        for (long start = 0; start <= family.fieldMax(field); ) {
            limits.checkTime();
            for (; next < bounds.length && bounds[next] >>> 30 == start; next++) {
                open.flip((int) bounds[next] & ((1 << 30) - 1));
            }
            int number = classes.number(found, collect(open, 1 << field), segments);
            if (segments == 0 || number != numbers[segments - 1]) {
                starts[segments] = (int) start;
                numbers[segments++] = number;
            }
            start = next < bounds.length ? bounds[next] >>> 30 : Long.MAX_VALUE;
        }
        starts = Arrays.copyOf(starts, segments);
        numbers = Arrays.copyOf(numbers, segments);
        Stage stage = new FieldStage(buffer, family, field, slot, starts, numbers, classes.firstPlaces());
        return new Mapping(stage, classes.sets(), 1 << field);
    }

    private int collect(BitSet open, int fields) {
        int count = 0;
        for (int position = open.nextSetBit(0); position >= 0; position = open.nextSetBit(position + 1)) {
            found[count++] = position;
            if (isDecided(position, fields)) {
                break;
            }
        }
        return count;
    }

    /** Each cell scans its column's rules, so the stage with the shorter classes gives the columns. */
    private Mapping cross(Mapping left, Mapping right) {
        return meanSize(left) < meanSize(right) ? table(right, left) : table(left, right);
    }

    private static double meanSize(Mapping mapping) {
        return mapping.classes().stream().mapToInt(set -> set.length).average().orElse(0);
    }

    private Mapping table(Mapping rows, Mapping columns) {
        int fields = rows.fields() | columns.fields();
        int columnCount = columns.classes().size();
        Cells cells =
                new Cells(limits, buffer.sizeBytes(), (long) rows.classes().size() * columnCount);
        Classes classes = new Classes(limits);
        boolean[] inRow = new boolean[boxes.size()];
        int cell = 0;
        for (int[] row : rows.classes()) {
            limits.checkTime();
            Arrays.stream(row).forEach(position -> inRow[position] = true);
            for (int[] column : columns.classes()) {
                cells.set(cell, classes.number(found, intersect(inRow, column, fields), cell));
                cell++;
            }
            Arrays.stream(row).forEach(position -> inRow[position] = false);
        }
        Stage stage = new CrossStage(buffer, rows.stage(), columns.stage(), columnCount, cells, classes.firstPlaces());
        return new Mapping(stage, classes.sets(), fields);
    }

    private int intersect(boolean[] inRow, int[] column, int fields) {
        int count = 0;
        for (int position : column) {
            if (inRow[position]) {
                found[count++] = position;
                if (isDecided(position, fields)) {
                    break;
                }
            }
        }
        return count;
    }
}
