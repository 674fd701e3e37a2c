/** Decision trees: one flat layout and one lookup, so that algorithms differ only in the trees that they grow. */
@NullMarked
package io.bitcuts.algorithms.tree;

import org.jspecify.annotations.NullMarked;
