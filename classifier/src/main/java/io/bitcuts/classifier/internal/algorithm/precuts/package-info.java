/** PreCuts, from "Prefix Cuttings for Packet Classification with Fast Updates". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.precuts;

import org.jspecify.annotations.NullMarked;
