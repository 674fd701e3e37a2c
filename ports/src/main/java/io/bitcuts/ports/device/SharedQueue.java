package io.bitcuts.ports.device;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;

/** A queue that its owner shares, under a lock, with workers that only transmit on it. */
final class SharedQueue implements PortQueue {
    private final PortQueue queue;
    private final Object lock;
    private final boolean owner;

    /** Spares an idle worker the lock. */
    private boolean framesWaiting;

    SharedQueue(PortQueue queue, Object lock, boolean owner) {
        this.queue = queue;
        this.lock = lock;
        this.owner = owner;
    }

    @Override
    public int receive(FrameBurst burst) {
        if (!owner) {
            burst.size(0);
            return 0;
        }
        synchronized (lock) {
            return queue.receive(burst);
        }
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        framesWaiting = true;
        synchronized (lock) {
            return queue.transmit(burst, from);
        }
    }

    @Override
    public boolean flush() {
        if (framesWaiting) {
            synchronized (lock) {
                framesWaiting = queue.flush();
            }
        }
        return framesWaiting;
    }
}
