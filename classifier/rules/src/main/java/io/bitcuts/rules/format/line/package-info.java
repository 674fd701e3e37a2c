/** One rule on one line, as a live insert or a listing gives it. */
@NullMarked
package io.bitcuts.rules.format.line;

import org.jspecify.annotations.NullMarked;
