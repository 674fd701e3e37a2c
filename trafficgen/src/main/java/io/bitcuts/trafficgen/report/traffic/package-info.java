/** The reports of {@code trafficgen}, singly and merged. */
@NullMarked
package io.bitcuts.trafficgen.report.traffic;

import org.jspecify.annotations.NullMarked;
