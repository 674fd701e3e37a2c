package io.bitcuts.algorithms.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsAndSettingsTest {
    private static TableBuffer buffer(BuildOptions options) {
        return new TableBuffer(new BuildLimits("oak", options));
    }

    private static AlgorithmSettings settings(String name, String value) {
        return new AlgorithmSettings("oak", BuildOptions.DEFAULTS.withSettings(Map.of(name, value)), "leafy", "rings");
    }

    @Test
    void equalListsAreStoredOnceAndReadBack() {
        TableBuffer buffer = buffer(BuildOptions.DEFAULTS);
        int[] offsets = IntStream.range(0, 10_000)
                .map(count -> RuleLists.write(buffer, new int[] {count % 5000, 5000}))
                .toArray();
        try (FlatMemory memory = buffer.place()) {
            assertThat(memory.bytes()).isEqualTo(5000 * 12);
            for (int count = 0; count < offsets.length; count++) {
                assertThat(RuleLists.read(memory, offsets[count])).containsExactly(count % 5000, 5000);
            }
        }
    }

    @Test
    void anImageStopsAtItsLimits() {
        TableBuffer small = buffer(BuildOptions.DEFAULTS.withMemoryLimit(OptionalLong.of(100)));
        small.reserve(100, 4);
        assertThatThrownBy(() -> small.reserve(1, 4))
                .isInstanceOf(CannotBuildException.class)
                .hasMessage("oak needs more than the memory limit of 100 bytes");
        assertThatThrownBy(() -> buffer(BuildOptions.DEFAULTS).reserve(1L << 40, 4))
                .hasMessageContaining("memory limit");
        assertThatThrownBy(() -> buffer(BuildOptions.DEFAULTS.withTimeBudget(Duration.ZERO))
                        .reserve(4, 4))
                .hasMessage("oak did not finish within the time budget of 0 s");
    }

    @Test
    void settingsIgnoreCaseAndOtherAlgorithms() {
        assertThat(settings("Oak.Leafy", "ON").isOn("leafy", false)).isTrue();
        assertThat(settings("elm.leafy", "on").isOn("leafy", false)).isFalse();
        assertThat(settings("oak.rings", "7").integer("rings", 1, 1, 9)).isEqualTo(7);
    }

    @Test
    void aWrongSettingIsNamed() {
        assertThatThrownBy(() -> settings("oak.leafi", "on"))
                .isInstanceOf(InputException.class)
                .hasMessage("unknown setting 'oak.leafi'; oak has oak.leafy, oak.rings");
        assertThatThrownBy(() -> settings("oak.leafy", "yes").isOn("leafy", true))
                .hasMessage("oak.leafy must be on or off, not 'yes'");
        assertThatThrownBy(() -> settings("oak.rings", "x").integer("rings", 1, 1, 9))
                .hasMessage("oak.rings must be a whole number from 1 to 9, not 'x'");
    }
}
