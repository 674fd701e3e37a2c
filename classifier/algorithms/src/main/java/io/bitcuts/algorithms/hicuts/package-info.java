/** HiCuts, from "Packet Classification using Hierarchical Intelligent Cuttings". */
@NullMarked
package io.bitcuts.algorithms.hicuts;

import org.jspecify.annotations.NullMarked;
