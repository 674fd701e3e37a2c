/**
 * Conditions beyond the five fields: rare, large, or with an effect. A table finds an entry by its box, and the entry
 * decides only if its {@link io.bitcuts.rules.guard.Guard} then holds.
 */
@NullMarked
package io.bitcuts.rules.guard;

import org.jspecify.annotations.NullMarked;
