package io.bitcuts.tables.bitcuts;

/** The steps of a lookup that vectors can speed up. {@link Lanes} holds their state. */
interface LaneSteps {
    /** Forgets the last burst's results. */
    void begin(long burst, long keys);

    /** Those of the keys whose reference is a node. */
    long atNodes(long burst, long keys);

    /** Those of the keys whose reference is a block. */
    long atBlocks(long burst, long keys);

    /** Replaces each key's block with the result of its first matching rule, or with what follows a miss. */
    void searchBlocks(long table, long burst, long keys);

    /** Keeps each key's result if it is the best so far, and returns the keys for which no later tree matters. */
    long settle(int tree, long burst, long keys);

    /** Writes the position of each key's best result. */
    void finish(long burst, int size, int[] matches);
}
