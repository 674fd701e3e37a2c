/** The {@code check} command. */
@NullMarked
package io.bitcuts.cli.check;

import org.jspecify.annotations.NullMarked;
