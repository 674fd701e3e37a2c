package io.bitcuts.dataplane.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BuilderProcessTest {
    private static List<Box> boxes(Family family, int count) {
        return Synth.rules(Synth.Kind.ACL, family, count, 1).boxes(Space.whole(family));
    }

    private static List<ProcessHandle> children() {
        return ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("ExitOnOutOfMemoryError"))
                .toList();
    }

    @Test
    void buildsTheSameTablesAndOutlivesAChildWithoutMemory() {
        List<String> log = new ArrayList<>();
        try (BuilderProcess builder = new BuilderProcess(32 << 20, log::add)) {
            builder.begin();
            List<Box> tooMany = Collections.nCopies(1_000_000, Box.all(Family.IPV6));
            assertThatThrownBy(() -> builder.build(Family.IPV6, tooMany, BuildOptions.DEFAULTS))
                    .hasMessageContaining("lack of memory");

            for (Family family : Family.values()) {
                List<Box> boxes = boxes(family, BuilderProcess.LEAST_BOXES + 100);
                BuildOptions tight = BuildOptions.DEFAULTS.withMemoryLimit(OptionalLong.of(100));
                assertThatThrownBy(() -> builder.build(family, boxes, tight))
                        .isInstanceOf(CannotBuildException.class)
                        .hasMessageContaining("too low");
                try (Table remote = builder.build(family, boxes, BuildOptions.DEFAULTS);
                        Table local = new BitCutsBuilder().build(family, boxes, BuildOptions.DEFAULTS)) {
                    assertThat(remote.describe()).isEqualTo(local.describe());
                    SplittableRandom random = new SplittableRandom(1);
                    for (Box box : boxes) {
                        Key key = Region.of(box).sample(random);
                        assertThat(remote.probe(key).match())
                                .isEqualTo(local.probe(key).match());
                    }
                }
            }
            assertThat(children()).isNotEmpty();
        }
        assertThat(log).isEmpty();
    }
}
