/** The {@code compare} command. */
@NullMarked
package io.bitcuts.cli.compare;

import org.jspecify.annotations.NullMarked;
