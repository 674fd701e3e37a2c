/** DBS, from "Discrete Bit Selection: Towards a Bit-level Heuristic Framework for Multi-dimensional Packet Classification". */
@NullMarked
package io.bitcuts.algorithms.dbs;

import org.jspecify.annotations.NullMarked;
