package io.bitcuts.ports.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import org.junit.jupiter.api.Test;

class SharedQueueTest {
    private static final int BURSTS = 200_000;

    /** Like a device's queue, it loses counts when two threads are inside at once. */
    private static final class Unguarded implements PortQueue {
        volatile long calls;

        @Override
        public int receive(FrameBurst burst) {
            calls = calls + 1;
            return 1;
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            return receive(burst);
        }
    }

    @Test
    void aGuestTransmitsBesideTheOwnerAndReceivesNothing() throws InterruptedException {
        Unguarded device = new Unguarded();
        Object lock = new Object();
        PortQueue owner = new SharedQueue(device, lock, true);
        PortQueue guest = new SharedQueue(device, lock, false);

        Thread other = Thread.ofPlatform().start(() -> use(guest));
        use(owner);
        other.join();

        assertThat(device.calls).isEqualTo(3L * BURSTS);
    }

    private static void use(PortQueue queue) {
        FrameBurst burst = new FrameBurst();
        for (int round = 0; round < BURSTS; round++) {
            queue.receive(burst);
            queue.transmit(burst, 0);
        }
    }
}
