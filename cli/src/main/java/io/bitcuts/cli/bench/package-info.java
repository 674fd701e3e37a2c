/** The {@code bench} command. */
@NullMarked
package io.bitcuts.cli.bench;

import org.jspecify.annotations.NullMarked;
