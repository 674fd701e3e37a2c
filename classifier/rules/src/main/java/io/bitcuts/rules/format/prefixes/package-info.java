/** Block lists: one address, prefix or range on each line. */
@NullMarked
package io.bitcuts.rules.format.prefixes;

import org.jspecify.annotations.NullMarked;
