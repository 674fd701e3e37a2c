/** Calls into the C library, the kernel and the C shim. Internal to BitCuts. */
@NullMarked
package io.bitcuts.shim;

import org.jspecify.annotations.NullMarked;
