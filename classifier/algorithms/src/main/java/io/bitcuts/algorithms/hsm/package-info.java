/** Hierarchical Space Mapping, from "HSM: A Fast Packet Classification Algorithm". */
@NullMarked
package io.bitcuts.algorithms.hsm;

import org.jspecify.annotations.NullMarked;
