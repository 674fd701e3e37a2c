/** What several commands share. */
@NullMarked
package io.bitcuts.cli.common;

import org.jspecify.annotations.NullMarked;
