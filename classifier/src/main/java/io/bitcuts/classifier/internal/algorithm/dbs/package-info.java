/** DBS, from "Discrete Bit Selection: Towards a Bit-level Heuristic Framework for Multi-dimensional Packet Classification". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.dbs;

import org.jspecify.annotations.NullMarked;
