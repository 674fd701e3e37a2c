/** HyperCuts, from "Packet Classification Using Multidimensional Cutting". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.hypercuts;

import org.jspecify.annotations.NullMarked;
