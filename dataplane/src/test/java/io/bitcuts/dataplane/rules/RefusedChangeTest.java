package io.bitcuts.dataplane.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.LiveRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.memory.TableAllocator;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RefusedChangeTest {
    private static RuleSet parse(String text) {
        return RuleFiles.parse("rules", text, ReadOptions.DEFAULTS);
    }

    @Test
    @Timeout(120)
    void runningOutOfMemoryWhileSavingFreesTheNewTables() {
        List<MemorySegment> tables = new CopyOnWriteArrayList<>();
        BuildOptions options = BuildOptions.DEFAULTS.withAllocator((arena, bytes) -> {
            tables.add(TableAllocator.PLAIN.allocate(arena, bytes));
            return tables.getLast();
        });
        RuleList first = RuleList.of(parse("permit tcp any any"), 1);
        try (LiveTables live = new LiveTables(
                Directions.both(first), list -> new LiveRules(list, Algorithm.BITCUTS, options, _ -> {}))) {
            tables.clear();
            assertThatThrownBy(
                            () -> live.replace(Directions.both(first.replacedBy(parse("permit udp any any"))), () -> {
                                throw new OutOfMemoryError();
                            }))
                    .isInstanceOf(OutOfMemoryError.class);
            assertThat(live.policies().forward().rules().revision()).isEqualTo(1);
            assertThat(tables).isNotEmpty();
            // Another thread frees them.
            while (tables.stream().anyMatch(table -> table.scope().isAlive())
                    && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(1_000_000);
            }
            assertThat(tables).noneMatch(table -> table.scope().isAlive());
        }
    }
}
