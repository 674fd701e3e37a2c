/** The results of {@code compare}, and their page. */
@NullMarked
package io.bitcuts.reports.compare;

import org.jspecify.annotations.NullMarked;
