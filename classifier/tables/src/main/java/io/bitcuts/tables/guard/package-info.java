/** Runs guards, and keeps what rate limits and recent lists remember. */
@NullMarked
package io.bitcuts.tables.guard;

import org.jspecify.annotations.NullMarked;
