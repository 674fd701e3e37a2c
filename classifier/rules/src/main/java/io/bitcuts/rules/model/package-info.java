/** Rules as users wrote them, and the plain entries that they stand for. */
@NullMarked
package io.bitcuts.rules.model;

import org.jspecify.annotations.NullMarked;
