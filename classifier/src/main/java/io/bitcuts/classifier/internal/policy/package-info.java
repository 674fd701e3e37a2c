/** Whole rule sets in the form that decides packets. */
@NullMarked
package io.bitcuts.classifier.internal.policy;

import org.jspecify.annotations.NullMarked;
