package io.bitcuts.ports.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.replay.ReplayPort;
import java.util.List;
import org.junit.jupiter.api.Test;

class GatedQueueTest {
    private final FrameBurst burst = new FrameBurst();
    private final GatedQueue queue = new GatedQueue(endless(60));

    private static PortQueue endless(int frameBytes) {
        return ReplayPort.of("frames", List.of(new byte[frameBytes]), 1).queue(0);
    }

    @Test
    void receivesButTakesNothingWhileItsLinkIsDown() {
        queue.down(true);
        assertThat(queue.receive(burst)).isPositive();
        assertThat(queue.transmit(burst, 0)).isZero();
        queue.down(false);
        assertThat(queue.transmit(burst, 0)).isEqualTo(burst.size());
    }

    @Test
    void isNotIdleUntilTheWorkerHasGivenItsFramesBack() {
        queue.receive(burst);
        queue.pause();
        assertThat(queue.transmit(burst, 0)).isZero();
        assertThat(queue.down()).isTrue();
        assertThat(queue.idle()).isFalse();
        assertThat(queue.receive(burst)).isZero();
        assertThat(queue.idle()).isTrue();

        queue.replace(endless(100));
        queue.resume();
        queue.receive(burst);
        assertThat(burst.length(0)).isEqualTo(100);
    }
}
