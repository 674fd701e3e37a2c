package io.bitcuts.tables.guard;

/** A guard or a condition, ready to run. It allocates nothing, and any number of threads may run it at once. */
public interface Check {
    boolean holds(GuardedPacket packet);

    /** Brings the members of sets that {@link #holds} may read into the cache, with no other effect. */
    default void fetch(GuardedPacket packet) {}
}
