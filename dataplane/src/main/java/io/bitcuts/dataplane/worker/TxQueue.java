package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import java.util.concurrent.TimeUnit;

/** One worker's way out through one port. */
final class TxQueue {
    /** A lossless port that takes nothing for this long has lost its reader, and must not hold up the rest. */
    static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(5);

    private final PortQueue queue;

    private final long patienceNs;
    private volatile int maxFrameBytes;
    private boolean sentInThisCycle;
    private boolean stuck;
    private long stuckSinceNs;

    TxQueue(Port port, int worker) {
        this.queue = port.queue(worker);
        port.onNewFrameLimit(bytes -> maxFrameBytes = bytes);
        this.maxFrameBytes = port.maxFrameBytes();
        this.patienceNs = port.lossless() ? PATIENCE_NS : 0;
    }

    int maxFrameBytes() {
        return maxFrameBytes;
    }

    int transmit(FrameBurst frames, int from, long nowNs) {
        int taken = queue.transmit(frames, from);
        if (!stuck) {
            stuckSinceNs = nowNs;
        }
        stuck = taken == 0;
        sentInThisCycle |= taken > 0;
        return taken;
    }

    /** Why the frames that the last transmit left over did not leave. */
    Drop refusal() {
        return queue.down() ? Drop.LINK_DOWN : Drop.QUEUE_FULL;
    }

    /** Whether the frames that the last transmit left over should be offered again. */
    boolean worthWaiting(long nowNs) {
        return (stuck ? nowNs - stuckSinceNs : 0) < patienceNs;
    }

    /** Ends a duty cycle, and returns whether frames may still be on their way out. */
    boolean endCycle() {
        boolean sent = sentInThisCycle;
        sentInThisCycle = false;
        return sent || queue.flush();
    }
}
