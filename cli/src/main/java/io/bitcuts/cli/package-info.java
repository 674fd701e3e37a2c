/**
 * The {@code bitcuts} command. Its flags and outputs are public; its classes are not.
 *
 * <p>Start from {@link io.bitcuts.cli.Main}. Each command has a package of its name.
 */
@NullMarked
package io.bitcuts.cli;

import org.jspecify.annotations.NullMarked;
