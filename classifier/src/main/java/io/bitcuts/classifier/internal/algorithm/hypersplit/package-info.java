/** HyperSplit, from "Packet Classification Algorithms: From Theory to Practice". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.hypersplit;

import org.jspecify.annotations.NullMarked;
