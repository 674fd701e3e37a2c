/** Finds, exactly, the rules that can never match. */
@NullMarked
package io.bitcuts.classifier.internal.check;

import org.jspecify.annotations.NullMarked;
