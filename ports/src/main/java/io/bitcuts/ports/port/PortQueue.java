package io.bitcuts.ports.port;

import io.bitcuts.ports.frame.FrameBurst;

/**
 * One worker's share of a port: the receive queues that it serves and a way to transmit. One thread receives, and one
 * thread (the same or another) transmits. No call blocks or allocates, unless the port's own description says so.
 */
public interface PortQueue {
    /**
     * Fills the burst with what has arrived, sets its size and returns that. The frames stay readable until the next
     * call, which takes back every buffer that was not handed to a transmit.
     */
    int receive(FrameBurst burst);

    /**
     * Sends the frames from index {@code from} on, in order, until the queue is full, and returns how many it took.
     * The caller may offer the rest again or drop them. Frames may come from any port or from plain memory, and none
     * is longer than {@link Port#maxFrameBytes}. Plain memory is free for reuse on return.
     */
    int transmit(FrameBurst burst, int from);

    /**
     * Pushes on frames that {@link #transmit} took but that have not left. The transmitting thread calls it in every
     * duty cycle in which it has nothing to send.
     *
     * @return whether some are still waiting
     */
    default boolean flush() {
        return false;
    }

    /** Whether {@link #transmit} takes nothing because the link is down, and not for want of room. */
    default boolean down() {
        return false;
    }

    /** Whether a finite source, such as a capture, has delivered its last frame. */
    default boolean exhausted() {
        return false;
    }
}
