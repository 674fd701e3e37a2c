/** Off-heap memory for tables. */
@NullMarked
package io.bitcuts.tables.memory;

import org.jspecify.annotations.NullMarked;
