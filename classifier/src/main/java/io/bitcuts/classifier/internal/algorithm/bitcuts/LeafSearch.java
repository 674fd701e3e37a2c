package io.bitcuts.classifier.internal.algorithm.bitcuts;

/** Tests keys against the leaves that they have reached. */
interface LeafSearch {
    /** Improves each key's {@link Lanes#best}, and returns the keys for which no tree after this one matters. */
    long search(long table, int tree, long burst, long keys);
}
