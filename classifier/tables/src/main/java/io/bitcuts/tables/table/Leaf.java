package io.bitcuts.tables.table;

import io.bitcuts.rules.header.Region;

/**
 * The end of one path through a table.
 *
 * @param tree which of the table's trees it is in, from 0
 * @param id unique among the table's leaves
 * @param region the keys that take this path
 * @param boxes the positions of the boxes that a lookup tests here, in that order
 */
public record Leaf(int tree, long id, Region region, int[] boxes) {}
