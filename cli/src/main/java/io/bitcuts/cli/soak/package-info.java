/** The {@code soak} command. */
@NullMarked
package io.bitcuts.cli.soak;

import org.jspecify.annotations.NullMarked;
