package io.bitcuts.algorithms.efficuts;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.algorithms.tree.PublishedContract;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GroupedEffiCutsTest extends PublishedContract {
    @Override
    protected TableBuilder builder() {
        return new EffiCutsBuilder();
    }

    @Override
    protected BuildOptions options() {
        return BuildOptions.DEFAULTS.withSettings(Map.of("efficuts.grouping", "on"));
    }

    @Test
    void mergesOnlyClassesThatDifferInOneField() {
        Box all = Box.all(Family.IPV4);
        Box fromHost = all.withBits(0, 1, -1);
        Box toHost = all.withBits(1, 1, -1);
        Box toService = toHost.withRange(Family.IPV4.destinationPortField(), 80, 80);
        assertThat(SeparableGroups.of(List.of(fromHost, toHost, toService, fromHost)))
                .containsExactlyInAnyOrder(new int[] {0, 3}, new int[] {1, 2});
    }
}
