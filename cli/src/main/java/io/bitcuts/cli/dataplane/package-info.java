/** The {@code dataplane} command. */
@NullMarked
package io.bitcuts.cli.dataplane;

import org.jspecify.annotations.NullMarked;
