/** The {@code doctor} command. */
@NullMarked
package io.bitcuts.cli.doctor;

import org.jspecify.annotations.NullMarked;
