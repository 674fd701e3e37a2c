/** The reports of {@code trafficgen}, singly and merged. */
@NullMarked
package io.bitcuts.reports.traffic;

import org.jspecify.annotations.NullMarked;
