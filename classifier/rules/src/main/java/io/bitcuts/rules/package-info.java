/**
 * Rules, from the bytes of a file to boxes of headers with a verdict each. Nothing here knows of tables or frames.
 *
 * <p>Start from {@code files.RuleFiles}, which picks a reader under {@code format} and gives a {@code model.RuleSet}.
 */
@NullMarked
package io.bitcuts.rules;

import org.jspecify.annotations.NullMarked;
