/** The {@code classify} command. */
@NullMarked
package io.bitcuts.cli.classify;

import org.jspecify.annotations.NullMarked;
