/** Reads saved reports and merges them. */
@NullMarked
package io.bitcuts.trafficgen.report.saved;

import org.jspecify.annotations.NullMarked;
