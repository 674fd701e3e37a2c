package io.bitcuts.classifier;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Lets lookups on unknown threads share tables that are sometimes changed or freed. Each lookup counts itself on one of
 * many cache lines, where a read-write lock would make all threads fight over one.
 */
@SuppressWarnings("ThreadPriorityCheck") // Waits last microseconds, and yielding only shortens them.
final class LookupGate {
    private static final int LANES = 64;
    private static final int INTS_PER_LANE = 32;

    private final AtomicIntegerArray inside = new AtomicIntegerArray((LANES + 1) * INTS_PER_LANE);
    private volatile boolean shut;

    /** Waits while the gate is shut, and gives the token for {@link #leave}. */
    int enter() {
        int lane = (int) (Thread.currentThread().threadId() % LANES + 1) * INTS_PER_LANE;
        inside.getAndIncrement(lane);
        while (shut) {
            inside.getAndDecrement(lane);
            while (shut) {
                Thread.yield();
            }
            inside.getAndIncrement(lane);
        }
        return lane;
    }

    void leave(int token) {
        inside.getAndDecrement(token);
    }

    /** Runs a short action while no lookup does. */
    synchronized void alone(Runnable action) {
        shut = true;
        try {
            for (int lane = 1; lane <= LANES; lane++) {
                while (inside.get(lane * INTS_PER_LANE) != 0) {
                    Thread.yield();
                }
            }
            action.run();
        } finally {
            shut = false;
        }
    }
}
