/** Runs a dataplane and a generator at each number of workers. */
@NullMarked
package io.bitcuts.bench.sweep;

import org.jspecify.annotations.NullMarked;
