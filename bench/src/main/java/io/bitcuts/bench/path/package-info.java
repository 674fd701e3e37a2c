/** Times the stages of a worker's path, on frames from memory. */
@NullMarked
package io.bitcuts.bench.path;

import org.jspecify.annotations.NullMarked;
