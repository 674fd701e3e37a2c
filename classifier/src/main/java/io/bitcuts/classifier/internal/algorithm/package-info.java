/** The classification algorithms, one package each. */
@NullMarked
package io.bitcuts.classifier.internal.algorithm;

import org.jspecify.annotations.NullMarked;
