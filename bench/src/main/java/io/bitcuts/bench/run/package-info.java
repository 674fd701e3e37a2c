/** What the benchmarks share: progress lines, names of inputs, and child processes. */
@NullMarked
package io.bitcuts.bench.run;

import org.jspecify.annotations.NullMarked;
