/**
 * Calls into the C library, the kernel and the C shim. It knows nothing of rules or frames.
 *
 * <p>Start from {@link io.bitcuts.shim.ShimLibrary}, which loads a back end, and from {@code src/main/c/shim.h}.
 */
@NullMarked
package io.bitcuts.shim;

import org.jspecify.annotations.NullMarked;
