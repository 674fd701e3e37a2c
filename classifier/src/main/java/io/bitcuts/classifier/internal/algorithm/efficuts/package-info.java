/** EffiCuts, from "EffiCuts: Optimizing Packet Classification for Memory and Throughput". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.efficuts;

import org.jspecify.annotations.NullMarked;
