/**
 * How every command writes JSON, units and log lines, and the statuses that it exits with.
 *
 * <p>Start from {@link io.bitcuts.text.Json} or {@link io.bitcuts.text.Log}.
 */
@NullMarked
package io.bitcuts.text;

import org.jspecify.annotations.NullMarked;
