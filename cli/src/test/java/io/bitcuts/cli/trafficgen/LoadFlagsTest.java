package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class LoadFlagsTest {
    private static final OptionalLong LINK = OptionalLong.of(25_000_000_000L);

    private static LoadFlags flags(String... words) {
        return CommandLine.populateCommand(new LoadFlags(), words);
    }

    @Test
    void theLineIsTheLinksUnlessItIsGivenOrUnknown() {
        assertThat(flags().lineBitsPerSecond(LINK)).isEqualTo(25_000_000_000L);
        assertThat(flags().lineWarning(LINK)).isEmpty();
        assertThat(flags().lineBitsPerSecond(OptionalLong.empty())).isEqualTo(10_000_000_000L);
        assertThat(flags("--line-rate=1Gbps").lineBitsPerSecond(LINK)).isEqualTo(1_000_000_000L);
    }

    @Test
    void aPercentageStaysOneOfTenGigabitsAndSaysSo() {
        LoadFlags half = flags("--rate=50%");

        assertThat(half.method(List.of(), 1).topRate().value()).isEqualTo(5e9);
        assertThat(half.method(List.of(), 2).topRate().value()).isEqualTo(10e9);
        assertThat(half.lineWarning(LINK).orElseThrow()).contains("add --line-rate 25Gbps");
        assertThat(flags("--rate=50%", "--line-rate=25Gbps").lineWarning(LINK)).isEmpty();
    }
}
