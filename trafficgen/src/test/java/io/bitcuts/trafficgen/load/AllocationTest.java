package io.bitcuts.trafficgen.load;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.ring.RingPorts.MemoryRing;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Frames;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class AllocationTest {
    private static final int CYCLES = 2000;
    /** The JVM itself may allocate while it links and compiles, so one clean round among many is the proof. */
    private static final int ROUNDS = 2000;

    @Test
    void sendingAndCheckingAllocateNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        MemoryRing ring = MemoryRing.create();
        FrameBurst burst = new FrameBurst();
        Schedule schedule = new Schedule(Load.ofFrames(OptionalDouble.of(1e9), Load.UNLIMITED, Duration.ZERO), 1, true);
        try (Frames frames = new Frames(List.of(Fixture.TRAFFIC), FrameLayout.DEFAULTS, 1)) {
            Sender sender = new Sender(frames.cycles().getFirst(), ring.generator(), schedule, 0, 1, 0);
            Receiver receiver = new Receiver(List.of(sender));
            TxRxLoop loop = new TxRxLoop(sender, receiver, List.of(ring.generator()), List.of(), System::nanoTime);
            loop.start(System.nanoTime());
            long allocated = -1;
            for (int round = 0; round < ROUNDS && allocated != 0; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int cycle = 0; cycle < CYCLES; cycle++) {
                    loop.run();
                    ring.dataplane().receive(burst);
                    ring.dataplane().transmit(burst, 0);
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertThat(allocated).isZero();
            assertThat(receiver.received()).isGreaterThan(CYCLES);
        }
    }
}
