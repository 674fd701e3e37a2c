/** The {@code top} command. */
@NullMarked
package io.bitcuts.cli.top;

import org.jspecify.annotations.NullMarked;
