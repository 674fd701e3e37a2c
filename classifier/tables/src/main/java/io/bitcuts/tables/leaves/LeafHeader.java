package io.bitcuts.tables.leaves;

import io.bitcuts.rules.header.Key;

/**
 * A header whose lookup reaches a leaf.
 *
 * @param tree the tree that the leaf is in
 * @param leaf the leaf's id in its table
 * @param accesses what the whole lookup of this header costs
 */
public record LeafHeader(Key key, int tree, long leaf, int accesses) {}
