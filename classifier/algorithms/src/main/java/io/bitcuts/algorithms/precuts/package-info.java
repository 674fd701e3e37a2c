/** PreCuts, from "Prefix Cuttings for Packet Classification with Fast Updates". */
@NullMarked
package io.bitcuts.algorithms.precuts;

import org.jspecify.annotations.NullMarked;
