/** Finds the first rule that matches a packet's header. Start at {@link io.bitcuts.classifier.Classifier}. */
@NullMarked
package io.bitcuts.classifier;

import org.jspecify.annotations.NullMarked;
