package io.bitcuts.bench.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.bench.sweep.Cores.Placement;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoresTest {
    private static Cores machine(int cpus, int threadsPerCore, int quota) {
        return Cores.of(IntStream.range(0, cpus).boxed().toList(), cpu -> "core " + cpu / threadsPerCore, quota);
    }

    @Test
    void defaultSweepsStaySmallOnAnyMachine() {
        assertThat(machine(1, 1, 1).countsThatFit(Link.RING)).containsExactly(1);
        assertThat(machine(2, 1, 2).countsThatFit(Link.RING)).containsExactly(1);
        assertThat(machine(6, 1, 6).countsThatFit(Link.RING)).containsExactly(1, 2, 3);
        assertThat(machine(6, 1, 6).countsThatFit(Link.REPLAY)).containsExactly(1, 2, 4, 6);
        assertThat(machine(256, 2, 256).countsThatFit(Link.RING)).containsExactly(1, 2, 4);
        assertThat(machine(256, 2, 256).countsThatFit(Link.REPLAY)).containsExactly(1, 2, 4, 8, 16);
    }

    @Test
    void wholeCoresGoFirst() {
        Cores cores = machine(8, 2, 8);
        assertThat(cores.place(Link.RING, 2)).isEqualTo(new Placement(List.of(7, 5), List.of(3, 1), false, false));
        assertThat(cores.place(Link.REPLAY, 5))
                .isEqualTo(new Placement(List.of(7, 5, 3, 1, 6), List.of(), false, true));
    }

    @Test
    void aRemoteDeviceSharesNoCpuWithTheGenerator() {
        assertThat(machine(2, 1, 2).placeAgainst(machine(8, 1, 8), false, 2))
                .isEqualTo(new Placement(List.of(1, 0), List.of(7, 6, 5, 4), false, false));
        assertThat(machine(4, 1, 4).placeAgainst(machine(4, 1, 4), true, 2))
                .isEqualTo(new Placement(List.of(3, 2), List.of(1, 0), false, false));
        assertThat(machine(2, 1, 2).placeAgainst(machine(2, 1, 2), true, 2).shared())
                .isTrue();
    }

    @Test
    void moreThreadsThanCpusOrQuotaAreShared() {
        assertThat(machine(4, 1, 4).place(Link.RING, 3).shared()).isFalse();
        assertThat(machine(4, 1, 4).place(Link.RING, 4).shared()).isTrue();
        assertThat(machine(4, 1, 4).place(Link.MEMIF, 3).senders()).containsExactly(0, 3, 2);
        assertThat(machine(4, 1, 4).place(Link.MEMIF, 3).shared()).isTrue();
        assertThat(machine(64, 1, 2).place(Link.REPLAY, 4).shared()).isTrue();
    }
}
