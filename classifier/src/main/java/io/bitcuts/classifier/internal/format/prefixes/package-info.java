/** Block lists: one address, prefix or range on each line. */
@NullMarked
package io.bitcuts.classifier.internal.format.prefixes;

import org.jspecify.annotations.NullMarked;
