/** Off-heap memory for tables, and the one place where the classifier reaches into the JDK. */
@NullMarked
package io.bitcuts.tables.memory;

import org.jspecify.annotations.NullMarked;
