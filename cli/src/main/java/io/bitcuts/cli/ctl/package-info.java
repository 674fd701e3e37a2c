/** The {@code ctl} command. */
@NullMarked
package io.bitcuts.cli.ctl;

import org.jspecify.annotations.NullMarked;
