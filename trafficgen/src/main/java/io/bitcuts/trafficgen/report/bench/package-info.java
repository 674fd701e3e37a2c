/** The results of {@code bench}, and their page. */
@NullMarked
package io.bitcuts.trafficgen.report.bench;

import org.jspecify.annotations.NullMarked;
