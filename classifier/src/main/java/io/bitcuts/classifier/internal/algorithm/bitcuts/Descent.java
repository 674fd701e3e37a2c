package io.bitcuts.classifier.internal.algorithm.bitcuts;

/** Takes keys from a tree's root to their leaves. */
interface Descent {
    /** Leaves each key's block in its {@link Lanes#reference}, and returns the keys whose leaf is not empty. */
    long descend(long table, int rootNode, long burst, long keys);
}
