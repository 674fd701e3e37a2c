/** Sets classifiers side by side on the same rules and headers. */
@NullMarked
package io.bitcuts.bench.compare;

import org.jspecify.annotations.NullMarked;
