package io.bitcuts.tables.key;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PextTest {
    @Test
    void theTableAgreesWithTheInstruction() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 20_000; round++) {
            long word = random.nextLong();
            long dense = random.nextLong();
            for (long mask : new long[] {0, -1, 1L << round, dense, dense & random.nextLong() & random.nextLong()}) {
                assertThat(Pext.byTable(word, mask)).isEqualTo(Long.compress(word, mask));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GenuineIntel, 6, avx2 bmi2 adx, true",
        "GenuineIntel, 6, avx bmi1, false",
        "AuthenticAMD, 23, avx2 bmi2, false",
        "HygonGenuine, 24, avx2 bmi2, false",
        "AuthenticAMD, 25, avx2 bmi2, true"
    })
    void knowsWhichProcessorsAreFast(String vendor, int family, String flags, boolean fast) {
        assertThat(Pext.isFast(List.of("vendor_id\t: " + vendor, "cpu family\t: " + family, "flags\t\t: " + flags)))
                .isEqualTo(fast);
    }
}
