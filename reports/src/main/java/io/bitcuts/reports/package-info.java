/**
 * What a measurement found, as records, and their JSON, CSV, terminal and HTML forms. Nothing here measures.
 *
 * <p>Start from {@code page.Report}, which each of {@code traffic}, {@code bench} and {@code compare} implements.
 */
@NullMarked
package io.bitcuts.reports;

import org.jspecify.annotations.NullMarked;
