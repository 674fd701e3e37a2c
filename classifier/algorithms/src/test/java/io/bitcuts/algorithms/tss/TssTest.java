package io.bitcuts.algorithms.tss;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.algorithms.updatable.UpdatableContract;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TssTest extends UpdatableContract {
    @Override
    protected TableBuilder builder() {
        return new TssBuilder();
    }

    @Test
    void stopsOnceNoLaterTupleCanWin() {
        List<Box> boxes = IntStream.rangeClosed(1, 32)
                .mapToObj(length -> Box.all(Family.IPV4).withBits(0, 0, -1L << (32 - length)))
                .toList();
        Table table = builder().build(Family.IPV4, boxes, options());
        assertThat(table.describe()).containsEntry("tuples", 32);
        assertThat(table.probe(Key.ipv4(0, 0, 0)).accesses()).isEqualTo(2);
        assertThat(table.probe(Key.ipv4(-1, 0, 0)).accesses()).isGreaterThanOrEqualTo(32);
    }
}
