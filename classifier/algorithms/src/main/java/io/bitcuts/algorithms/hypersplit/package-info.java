/** HyperSplit, from "Packet Classification Algorithms: From Theory to Practice". */
@NullMarked
package io.bitcuts.algorithms.hypersplit;

import org.jspecify.annotations.NullMarked;
