/** EffiCuts, from "EffiCuts: Optimizing Packet Classification for Memory and Throughput". */
@NullMarked
package io.bitcuts.algorithms.efficuts;

import org.jspecify.annotations.NullMarked;
