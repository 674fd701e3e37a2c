/** Reads saved reports and merges them. */
@NullMarked
package io.bitcuts.reports.saved;

import org.jspecify.annotations.NullMarked;
