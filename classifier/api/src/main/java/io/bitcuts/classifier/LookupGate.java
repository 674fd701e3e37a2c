package io.bitcuts.classifier;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Lets lookups on unknown threads share tables that are sometimes changed or freed. Each lookup counts itself on one of
 * many cache lines, where a read-write lock would make all threads fight over one.
 */
@SuppressWarnings("ThreadPriorityCheck") // Waits last microseconds, and yielding only shortens them.
final class LookupGate {
    private static final int STRIPES = 64;
    private static final int INTS_PER_STRIPE = 32;

    private final AtomicIntegerArray inside = new AtomicIntegerArray((STRIPES + 1) * INTS_PER_STRIPE);
    private volatile boolean shut;

    /** Waits while the gate is shut, and gives the token for {@link #leave}. */
    int enter() {
        int stripe = (int) (Thread.currentThread().threadId() % STRIPES + 1) * INTS_PER_STRIPE;
        inside.getAndIncrement(stripe);
        while (shut) {
            inside.getAndDecrement(stripe);
            while (shut) {
                Thread.yield();
            }
            inside.getAndIncrement(stripe);
        }
        return stripe;
    }

    void leave(int token) {
        inside.getAndDecrement(token);
    }

    /** Runs a short action while no lookup does. */
    synchronized void alone(Runnable action) {
        shut = true;
        try {
            for (int stripe = 1; stripe <= STRIPES; stripe++) {
                while (inside.get(stripe * INTS_PER_STRIPE) != 0) {
                    Thread.yield();
                }
            }
            action.run();
        } finally {
            shut = false;
        }
    }
}
