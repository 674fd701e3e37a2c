/** Checks every frame's verdict while the rules change. */
@NullMarked
package io.bitcuts.bench.soak;

import org.jspecify.annotations.NullMarked;
