/** The linear scan, which defines the right answer. */
@NullMarked
package io.bitcuts.tables.linear;

import org.jspecify.annotations.NullMarked;
