package io.bitcuts.rules.guard;

/** What guards learn of the packets of a burst, each known by the index of its key. */
public interface PacketFields {
    /** Stands for a {@link Field#LENGTH} or {@link Field#NEXT_HEADER} that follows from the key. */
    long AS_KEY_IMPLIES = -1;

    /** Stands for a field that nobody kept. An entry whose guard reads one decides if it permits, and else does not. */
    long UNKNOWN = -2;

    /** Any field but the mark. */
    long get(int index, Field field);

    /** The clock of rate limits, which never goes back. */
    long clockNs();

    /**
     * Whether these packets really pass by. Those that are only tried are under every rate and on no recent list, and
     * leave no trace in either.
     */
    boolean areReal();

    /** Hears that a packet is not to be tracked. */
    default void untrack(int index) {}

    /** Counts the packet's connection in a group, and returns how many open ones the group has. */
    default long connections(int index, long group) {
        return 1;
    }
}
