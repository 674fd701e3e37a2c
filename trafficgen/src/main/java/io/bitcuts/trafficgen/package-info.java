/**
 * The traffic generator: it chooses headers, sends them at a rate, and checks what comes back against the rules.
 *
 * <p>Start from {@code load.Generator}. {@code rfc2544.Rfc2544} runs it trial after trial.
 */
@NullMarked
package io.bitcuts.trafficgen;

import org.jspecify.annotations.NullMarked;
