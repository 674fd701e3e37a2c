/** Tuple space search, the usual baseline for updates. */
@NullMarked
package io.bitcuts.algorithms.tss;

import org.jspecify.annotations.NullMarked;
