/** The {@code compile} command. */
@NullMarked
package io.bitcuts.cli.compile;

import org.jspecify.annotations.NullMarked;
