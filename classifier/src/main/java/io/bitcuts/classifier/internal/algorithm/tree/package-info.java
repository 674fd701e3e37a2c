/** Decision trees: one flat layout and one lookup, so that algorithms differ only in the trees that they grow. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.tree;

import org.jspecify.annotations.NullMarked;
