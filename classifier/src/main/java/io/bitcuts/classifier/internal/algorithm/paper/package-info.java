/** BitCuts as published in "BitCuts: A fast packet classification algorithm using bit-level cutting". */
@NullMarked
package io.bitcuts.classifier.internal.algorithm.paper;

import org.jspecify.annotations.NullMarked;
