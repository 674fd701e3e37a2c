package io.bitcuts.ports.device;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A device's queue, which another thread can shut for transmitting, or pause and replace.
 *
 * <p>A caller marks its side as in use and then reads the gate, while the pausing thread sets the gate and then reads
 * the marks. So one of them always sees the other.
 */
final class GatedQueue implements PortQueue {
    /** The two sides may belong to two threads, so each mark has a cache line. */
    private static final int RECEIVING = 16;

    private static final int TRANSMITTING = 32;

    private final AtomicIntegerArray inUse = new AtomicIntegerArray(TRANSMITTING + RECEIVING);
    private volatile PortQueue queue;
    private volatile boolean paused;
    private volatile boolean down;

    GatedQueue(PortQueue queue) {
        this.queue = queue;
    }

    /** The mark stays while the caller holds frames, which lie in the device's memory. */
    @Override
    public int receive(FrameBurst burst) {
        inUse.set(RECEIVING, 1);
        int count = paused ? 0 : queue.receive(burst);
        burst.size(count);
        inUse.setRelease(RECEIVING, count);
        return count;
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        inUse.set(TRANSMITTING, 1);
        int taken = down() ? 0 : queue.transmit(burst, from);
        inUse.setRelease(TRANSMITTING, 0);
        return taken;
    }

    @Override
    public boolean flush() {
        inUse.set(TRANSMITTING, 1);
        boolean waiting = !down() && queue.flush();
        inUse.setRelease(TRANSMITTING, 0);
        return waiting;
    }

    @Override
    public boolean down() {
        return down || paused;
    }

    void down(boolean down) {
        this.down = down;
    }

    void pause() {
        paused = true;
    }

    /** After {@link #pause}: whether no thread is in the queue or holds a frame of it. */
    boolean idle() {
        return inUse.get(RECEIVING) == 0 && inUse.get(TRANSMITTING) == 0;
    }

    void replace(PortQueue replacement) {
        queue = replacement;
    }

    void resume() {
        paused = false;
    }
}
