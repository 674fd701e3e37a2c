package io.bitcuts.bench.compare;

import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.bench.lookup.LookupTimer;
import io.bitcuts.reports.page.Quartiles;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Times updates as the PreCuts paper does: a tenth of the rules is deleted and inserted, and then another tenth. */
final class UpdateTimer {
    private final UpdatableTable table;
    private final List<Box> boxes;
    private final int[] order;
    private final int[] idOfPosition;
    private int next;

    UpdateTimer(UpdatableTable table, List<Box> boxes, long seed) {
        this.table = table;
        this.boxes = boxes;
        this.idOfPosition = IntStream.range(0, boxes.size()).toArray();
        List<Integer> positions =
                new ArrayList<>(Arrays.stream(idOfPosition).boxed().toList());
        Collections.shuffle(positions, new Random(seed));
        this.order = positions.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The median of some rounds, after two that warm the JVM. */
    double updatesPerSecond(int rounds, Duration roundTime) {
        run(roundTime.multipliedBy(2));
        return Quartiles.median(
                IntStream.range(0, rounds).mapToObj(round -> run(roundTime)).toList());
    }

    private double run(Duration roundTime) {
        long startNs = System.nanoTime();
        long updates = 0;
        long elapsedNs;
        do {
            updates += replaceTenth();
            elapsedNs = System.nanoTime() - startNs;
        } while (elapsedNs < roundTime.toNanos());
        return updates * 1e9 / elapsedNs;
    }

    private int replaceTenth() {
        int first = next;
        int end = Math.min(order.length, first + Math.ceilDiv(order.length, 10));
        for (int at = first; at < end; at++) {
            table.delete(idOfPosition[order[at]]);
        }
        for (int at = first; at < end; at++) {
            int position = order[at];
            idOfPosition[position] = table.insert(boxes.get(position), UpdatableTable.priorityOf(position));
        }
        next = end % order.length;
        return 2 * (end - first);
    }

    /** Each key's first matching position in the table as the updates have left it. */
    int[] answers(List<Key> keys) {
        int[] positionOfId = new int[boxes.size()];
        for (int position = 0; position < idOfPosition.length; position++) {
            positionOfId[idOfPosition[position]] = position;
        }
        return Arrays.stream(new LookupTimer(table, keys).answers())
                .map(id -> id == Table.NO_MATCH ? id : positionOfId[id])
                .toArray();
    }
}
