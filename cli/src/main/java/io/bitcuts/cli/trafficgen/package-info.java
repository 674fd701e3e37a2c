/** The {@code trafficgen} command. */
@NullMarked
package io.bitcuts.cli.trafficgen;

import org.jspecify.annotations.NullMarked;
