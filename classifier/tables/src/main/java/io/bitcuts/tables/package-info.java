/**
 * Turns a rule set into off-heap tables that classify bursts of keys, and changes them while lookups run.
 *
 * <p>Start from {@code policy.CompiledPolicy}. The table that users deploy is {@code bitcuts.BitCutsTable}, and edits
 * go through {@code live.LiveRules}.
 */
@NullMarked
package io.bitcuts.tables;

import org.jspecify.annotations.NullMarked;
