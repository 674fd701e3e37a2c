/** The {@code synth} command. */
@NullMarked
package io.bitcuts.cli.synth;

import org.jspecify.annotations.NullMarked;
