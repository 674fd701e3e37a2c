/** The linear scan, which defines the right answer. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.linear;

import org.jspecify.annotations.NullMarked;
