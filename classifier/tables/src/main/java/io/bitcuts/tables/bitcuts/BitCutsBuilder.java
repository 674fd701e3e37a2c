package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.memory.TableMemory;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Builds the fastest table that it can find within the memory limit. */
public final class BitCutsBuilder implements TableBuilder {
    @Override
    public Table build(Family family, List<Box> list, BuildOptions options) {
        Kernel kernel = Kernel.chosen(options);
        Box[] boxes = list.toArray(Box[]::new);
        int[] positions = firstOfEach(boxes);
        long leastBytes = TableWriter.leastBytes(family, positions.length);
        if (leastBytes > options.memoryLimitBytes().orElse(Long.MAX_VALUE)) {
            throw new CannotBuildException(
                    "the memory limit is too low: the least possible size is " + leastBytes + " bytes");
        }
        TableReader reader = new ShapeSearch(family, boxes, positions, options).best();
        return new BitCutsTable(reader, kernel, TableMemory.allocate(options.allocator(), reader.sizeBytes()));
    }

    /** A small table that is wanted at once: no shapes are compared. It needs no closing, as the collector frees it. */
    public static Table sketch(Family family, List<Box> list) {
        return collected(family, list, ShapeSearch::rationed);
    }

    /** As {@link #sketch}, but as fast a table as {@link #build} finds. */
    public static Table tuned(Family family, List<Box> list) {
        return collected(family, list, ShapeSearch::best);
    }

    private static Table collected(Family family, List<Box> list, Function<ShapeSearch, TableReader> choice) {
        Box[] boxes = list.toArray(Box[]::new);
        TableReader reader = choice.apply(new ShapeSearch(family, boxes, firstOfEach(boxes), BuildOptions.DEFAULTS));
        return new BitCutsTable(
                reader, Kernel.chosen(BuildOptions.DEFAULTS), TableMemory.collected(reader.sizeBytes()));
    }

    /** The lowest memory limit under which these boxes build. */
    public static long leastBytes(Family family, List<Box> boxes) {
        return TableWriter.leastBytes(family, firstOfEach(boxes.toArray(Box[]::new)).length);
    }

    private static int[] firstOfEach(Box[] boxes) {
        Set<Box> seen = HashSet.newHashSet(boxes.length);
        return IntStream.range(0, boxes.length)
                .filter(at -> seen.add(boxes[at]))
                .toArray();
    }
}
