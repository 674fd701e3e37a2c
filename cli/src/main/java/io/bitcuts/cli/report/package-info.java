/** The {@code report} command, and how every command hands over its report. */
@NullMarked
package io.bitcuts.cli.report;

import org.jspecify.annotations.NullMarked;
