/** The results of {@code compare}, and their page. */
@NullMarked
package io.bitcuts.trafficgen.report.compare;

import org.jspecify.annotations.NullMarked;
