/** BitCuts as published in "BitCuts: A fast packet classification algorithm using bit-level cutting". */
@NullMarked
package io.bitcuts.algorithms.paper;

import org.jspecify.annotations.NullMarked;
