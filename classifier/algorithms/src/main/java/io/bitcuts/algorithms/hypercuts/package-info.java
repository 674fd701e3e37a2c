/** HyperCuts, from "Packet Classification Using Multidimensional Cutting". */
@NullMarked
package io.bitcuts.algorithms.hypercuts;

import org.jspecify.annotations.NullMarked;
