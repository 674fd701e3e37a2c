/** HiCuts, from "Packet Classification using Hierarchical Intelligent Cuttings". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.hicuts;

import org.jspecify.annotations.NullMarked;
