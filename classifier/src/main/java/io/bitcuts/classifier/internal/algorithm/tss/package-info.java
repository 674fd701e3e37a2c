/** Tuple space search, the usual baseline for updates. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.tss;

import org.jspecify.annotations.NullMarked;
