/** What every classification algorithm offers. */
@NullMarked
package io.bitcuts.tables.table;

import org.jspecify.annotations.NullMarked;
