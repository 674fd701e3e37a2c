/** Bursts of frame descriptors, as ports and the C shim fill them. */
@NullMarked
package io.bitcuts.ports.frame;

import org.jspecify.annotations.NullMarked;
