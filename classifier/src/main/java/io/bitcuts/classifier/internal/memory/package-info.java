/** Off-heap memory for tables. */
@NullMarked
package io.bitcuts.classifier.internal.memory;

import org.jspecify.annotations.NullMarked;
