package io.bitcuts.algorithms.precuts;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.algorithms.updatable.UpdatableContract;
import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PreCutsTest extends UpdatableContract {
    @Override
    protected TableBuilder builder() {
        return new PreCutsBuilder();
    }

    @Test
    void findsAPrefixShorterThanAByteAndPrefersTheEarlierRuleToTheLongerPrefix() {
        List<Box> boxes = List.of(source(0x0A00_0000, 8), source(0x0A01_0000, 16), source(0x8000_0000, 1));
        Table table = builder().build(Family.IPV4, boxes, options());
        assertThat(table.probe(Key.ipv4(0x0A01_0203, 0, 0)).match()).isEqualTo(0);
        assertThat(table.probe(Key.ipv4(0xC0A8_0001, 0, 0)).match()).isEqualTo(2);
    }

    @Test
    void cutsFourBitsALevelWhetherBuiltOrGrown() {
        List<Box> hosts = IntStream.range(0, 2048)
                .mapToObj(host -> source(0x0A00_0000 | host << 5, 32))
                .toList();
        assertThat(builder().build(Family.IPV4, hosts, options()).describe())
                .containsEntry("depth", 4)
                .containsEntry("leaves", 256L)
                .containsEntry("storedRules", 2048L);
        UpdatableTable grown = (UpdatableTable) builder().build(Family.IPV4, List.of(), options());
        hosts.forEach(host -> grown.insert(host, 0));
        assertThat((int) grown.describe().get("largestLeaf")).isLessThan(16);
        assertThat((int) grown.describe().get("depth")).isLessThanOrEqualTo(5);
    }

    private static Box source(int address, int length) {
        return Box.all(Family.IPV4).withBits(0, address, -1L << (32 - length));
    }
}
