/** Whole rule sets in the form that decides packets. */
@NullMarked
package io.bitcuts.tables.policy;

import org.jspecify.annotations.NullMarked;
