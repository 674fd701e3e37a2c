/**
 * The tuned default: a few bit-cutting trees in one flat table. {@code Layout} describes the table, {@code
 * BitCutsBuilder} leads into building it and {@code BitCutsTable} into running it.
 */
@NullMarked
package io.bitcuts.tables.bitcuts;

import org.jspecify.annotations.NullMarked;
