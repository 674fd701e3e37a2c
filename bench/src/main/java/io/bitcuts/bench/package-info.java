/**
 * Whatever measures the product. Nothing that filters traffic depends on it.
 *
 * <p>Start from {@code sweep.Sweep} for {@code bench}, {@code compare.Comparison} for {@code compare}, and {@code
 * soak.Soak} for {@code soak}.
 */
@NullMarked
package io.bitcuts.bench;

import org.jspecify.annotations.NullMarked;
