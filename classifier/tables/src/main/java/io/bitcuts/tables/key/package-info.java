/** Bursts of keys, as lookups read them. */
@NullMarked
package io.bitcuts.tables.key;

import org.jspecify.annotations.NullMarked;
