/** An actor-critic policy over lists of candidate actions, and its training by proximal policy optimisation. */
@NullMarked
package io.bitcuts.algorithms.multibit.learn;

import org.jspecify.annotations.NullMarked;
