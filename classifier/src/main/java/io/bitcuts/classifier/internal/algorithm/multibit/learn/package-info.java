/** An actor-critic policy over lists of candidate actions, and its training by proximal policy optimisation. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.multibit.learn;

import org.jspecify.annotations.NullMarked;
