/** The results of {@code bench}, and their page. */
@NullMarked
package io.bitcuts.reports.bench;

import org.jspecify.annotations.NullMarked;
