/**
 * The papers' algorithms and their baselines, one package each. The other modules find them as a service.
 *
 * <p>Start from {@link io.bitcuts.algorithms.PublishedAlgorithms}.
 */
@NullMarked
package io.bitcuts.algorithms;

import org.jspecify.annotations.NullMarked;
