/** Finds, exactly, the rules that can never match. */
@NullMarked
package io.bitcuts.rules.check;

import org.jspecify.annotations.NullMarked;
