/** Headers that exercise a table: one for each leaf, or drawn from the rules. Real frames can carry all of them. */
@NullMarked
package io.bitcuts.tables.leaves;

import org.jspecify.annotations.NullMarked;
