/** The {@code bitcuts} command. Its flags and outputs are public; its classes are not. */
@NullMarked
package io.bitcuts.cli;

import org.jspecify.annotations.NullMarked;
