package io.bitcuts.ports.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuListTest {
    private static final List<Integer> ALLOWED = List.of(0, 1, 2, 3, 4, 5, 8);

    @Test
    void readsWhatTasksetReads() {
        assertThat(CpuList.parse("8, 1-3,2", ALLOWED)).containsExactly(8, 1, 2, 3);
        assertThat(CpuList.parse("0-5:2", ALLOWED)).containsExactly(0, 2, 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1,", "-1", "3-1", "0-4:0", "one", "0x3", "99999999999", "0-999999999"})
    void refusesAnythingElse(String text) {
        assertThatThrownBy(() -> CpuList.parse(text, ALLOWED)).isInstanceOf(InputException.class);
    }

    @Test
    void namesTheMissingCpuAndThoseAllowed() {
        assertThatThrownBy(() -> CpuList.parse("4-8", ALLOWED))
                .hasMessage("cores '4-8': CPU 6 is not available; this process may use 0-5,8");
    }
}
