package io.bitcuts.trafficgen.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.ring.RingPorts.MemoryRing;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Frames;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SequenceTrackerTest {
    private final Frames frames = new Frames(List.of(Fixture.TRAFFIC), FrameLayout.DEFAULTS, 1);
    private final MemoryRing ring = MemoryRing.create();
    private final Schedule schedule = new Schedule(Load.ofFrames(OptionalDouble.empty(), 5000, Duration.ZERO), 1, true);

    @AfterEach
    void closeFrames() {
        frames.close();
    }

    private Sender sender(int firstSequence) {
        return new Sender(frames.cycles().getFirst(), ring.generator(), schedule, 0, 1, firstSequence);
    }

    @Test
    void sequenceNumbersMayWrap() {
        Sender sender = sender(-2500);
        Receiver receiver = new Receiver(List.of(sender));
        TxRxLoop loop = new TxRxLoop(sender, receiver, List.of(ring.generator()), List.of(), () -> 0);
        PortQueue farEnd = ring.dataplane();
        FrameBurst burst = new FrameBurst();
        for (int cycle = 0; cycle < 200; cycle++) {
            loop.run();
            farEnd.receive(burst);
            farEnd.transmit(burst, 0);
        }
        assertThat(receiver.received()).isEqualTo(5000);
        assertThat(receiver.foreignFrames() + receiver.tracker(0).duplicated()).isZero();
    }

    @Test
    void theWindowForgetsOldFramesAsItMoves() {
        SequenceTracker tracker = new SequenceTracker(sender(0), 256);
        for (long frame : new long[] {3, 259, 1027, 771 + 64, 5}) {
            assertThat(tracker.count(frame, tracker.slotOf(frame)))
                    .as("frame %d", frame)
                    .isTrue();
        }
        assertThat(tracker.count(835, 835)).isFalse();
        assertThat(tracker.count(1027, 27)).isFalse();
        assertThat(tracker.reordered()).isEqualTo(2);
        assertThat(tracker.returns(27)).isEqualTo(1);
    }
}
