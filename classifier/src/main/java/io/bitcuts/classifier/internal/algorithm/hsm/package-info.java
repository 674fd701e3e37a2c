/** Hierarchical Space Mapping, from "HSM: A Fast Packet Classification Algorithm". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.hsm;

import org.jspecify.annotations.NullMarked;
