package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.FrameBurst;

/** The frames of one received burst that are bound for one port. */
final class TxBuffer {
    private final FrameBurst frames = new FrameBurst();
    private final TxQueue txQueue;
    private final FrameCounters counters;
    private int sent;

    TxBuffer(TxQueue txQueue, FrameCounters counters) {
        this.txQueue = txQueue;
        this.counters = counters;
    }

    /** For filling in bulk, while the buffer is empty. */
    FrameBurst frames() {
        return frames;
    }

    int maxFrameBytes() {
        return txQueue.maxFrameBytes();
    }

    void add(FrameBurst source, int index) {
        if (source.length(index) > txQueue.maxFrameBytes()) {
            counters.dropped(Drop.TOO_LONG, 1);
        } else {
            frames.set(frames.size(), source, index);
            frames.size(frames.size() + 1);
        }
    }

    int waiting() {
        return frames.size() - sent;
    }

    /** Transmits what fits. The rest waits if the port is lossless, and is dropped otherwise. */
    void send(long nowNs) {
        if (waiting() == 0) {
            return;
        }
        int taken = txQueue.transmit(frames, sent, nowNs);
        counters.transmitted(taken);
        sent += taken;
        if (waiting() == 0) {
            clear();
        } else if (!txQueue.worthWaiting(nowNs)) {
            dropRest(txQueue.refusal());
        }
    }

    void dropRest(Drop reason) {
        counters.dropped(reason, waiting());
        clear();
    }

    private void clear() {
        frames.size(0);
        sent = 0;
    }
}
