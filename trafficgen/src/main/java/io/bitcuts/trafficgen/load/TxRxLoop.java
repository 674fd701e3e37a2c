package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.NanoClock;

/** One thread's duty cycle: it sends what is due, then checks what has come back. It allocates nothing. */
final class TxRxLoop implements Runnable {
    /** Receiving may outrun sending, so that a backlog in our own queue shrinks. */
    private static final int BURSTS_PER_CYCLE = 4;
    /** After this many refusals in a row the device may be waiting for this very core. */
    private static final int REFUSALS_BEFORE_YIELD = 256;

    private final Sender sender;
    private final Receiver receiver;
    private final PortQueue[] heard;
    private final PortQueue[] ignored;
    private final NanoClock clock;
    private final FrameBurst burst = new FrameBurst();
    private final AtomicLong polledNs = new AtomicLong();
    private long startNs;
    private int refusals;

    /** Frames on the {@code ignored} queues are thrown away, so that a lossless link never waits for room there. */
    TxRxLoop(Sender sender, Receiver receiver, List<PortQueue> heard, List<PortQueue> ignored, NanoClock clock) {
        this.sender = sender;
        this.receiver = receiver;
        this.heard = heard.toArray(PortQueue[]::new);
        this.ignored = ignored.toArray(PortQueue[]::new);
        this.clock = clock;
    }

    void start(long nowNs) {
        startNs = nowNs;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // Yielding only helps on a shared core; nothing depends on it.
    public void run() {
        long nowNs = clock.nanoTime() - startNs;
        refusals = sender.send(nowNs) ? refusals + 1 : 0;
        for (PortQueue queue : heard) {
            int arrived = FrameBurst.CAPACITY;
            for (int bursts = 0; bursts < BURSTS_PER_CYCLE && arrived == FrameBurst.CAPACITY; bursts++) {
                arrived = queue.receive(burst);
                if (arrived > 0) {
                    // The clock is read afresh, so that no latency is understated.
                    receiver.take(burst, clock.nanoTime() - startNs);
                }
            }
        }
        for (PortQueue queue : ignored) {
            queue.receive(burst);
        }
        polledNs.setRelease(nowNs);
        if (refusals >= REFUSALS_BEFORE_YIELD) {
            refusals = 0;
            Thread.yield();
        }
    }

    /** When this loop last looked at its queues. A silence is measured up to here, in case the thread was held up. */
    long polledNs() {
        return polledNs.getAcquire();
    }
}
