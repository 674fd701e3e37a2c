package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.ring.RingPorts.MemoryRing;
import io.bitcuts.trafficgen.traffic.FrameSize;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/**
 * Private rings whose far ends send everything back. They can misbehave, so that the JIT sees the rare branches too.
 * It also sees three classes of queue, and so compiles calls that fit whichever class the real port has.
 */
final class LoopbackPort implements Port {
    static final int BEHAVIOURS = 3;

    private static final int MISHAP_EVERY = 16;

    private final List<MemoryRing> rings;
    private int behaviour;

    LoopbackPort(int senders) {
        rings = Stream.generate(MemoryRing::create).limit(senders).toList();
    }

    /** Chooses how the queues of the next load behave. */
    void behave(int round) {
        behaviour = round % BEHAVIOURS;
    }

    /** A driver that also polls the far end of each ring, after its loop. */
    Driver reflecting(Driver driver) {
        return new Driver() {
            @Override
            public void run(List<? extends Runnable> dutyCycles, Runnable start, BooleanSupplier finished) {
                List<Runnable> both = IntStream.range(0, dutyCycles.size())
                        .<Runnable>mapToObj(index -> new Reflecting(
                                dutyCycles.get(index), rings.get(index).dataplane()))
                        .toList();
                driver.run(both, start, finished);
            }

            @Override
            public NanoClock clock() {
                return driver.clock();
            }
        };
    }

    @Override
    public PortQueue queue(int worker) {
        PortQueue ring = rings.get(worker).generator();
        return switch (behaviour) {
            case 0 -> ring;
            case 1 -> new Reluctant(ring);
            default -> new Garbling(ring);
        };
    }

    @Override
    public String description() {
        return "warm-up";
    }

    @Override
    public int maxFrameBytes() {
        return FrameSize.MAX_BYTES;
    }

    @Override
    public void close() {}

    /** A loop and then the far end of its ring, which now and then pauses until the ring is full. */
    private static final class Reflecting implements Runnable {
        private static final int PERIOD = 2048;
        private static final int PAUSED = 400;
        private static final int BURSTS_PER_CYCLE = 5;

        private final Runnable loop;
        private final PortQueue farEnd;
        private final FrameBurst burst = new FrameBurst();
        private int cycles;

        Reflecting(Runnable loop, PortQueue farEnd) {
            this.loop = loop;
            this.farEnd = farEnd;
        }

        @Override
        public void run() {
            loop.run();
            int bursts = ++cycles % PERIOD < PERIOD - PAUSED ? BURSTS_PER_CYCLE : 0;
            for (; bursts > 0 && farEnd.receive(burst) > 0; bursts--) {
                farEnd.transmit(burst, 0);
            }
        }
    }

    /** Now and then takes only one frame of a burst. */
    private static final class Reluctant implements PortQueue {
        private final PortQueue ring;
        private int calls;

        Reluctant(PortQueue ring) {
            this.ring = ring;
        }

        @Override
        public int receive(FrameBurst burst) {
            return ring.receive(burst);
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            int size = burst.size();
            burst.size(++calls % MISHAP_EVERY == 0 ? from + 1 : size);
            int taken = ring.transmit(burst, from);
            burst.size(size);
            return taken;
        }
    }

    /** Now and then loses a burst, or reorders, repeats and cuts some of its frames. */
    private static final class Garbling implements PortQueue {
        private final PortQueue ring;
        private int bursts;

        Garbling(PortQueue ring) {
            this.ring = ring;
        }

        @Override
        public int receive(FrameBurst burst) {
            int count = ring.receive(burst);
            int mishap = count > 4 ? ++bursts % MISHAP_EVERY : -1;
            if (mishap == 0) {
                burst.set(0, burst, 3);
                burst.set(2, burst.address(2), burst.length(2) - 1);
                burst.set(4, burst.address(4) + 1, burst.length(4) - 1);
            }
            burst.size(mishap == 1 ? 0 : count);
            return burst.size();
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            return ring.transmit(burst, from);
        }
    }
}
