/** Makes the man pages and shell completion of the packages from the commands' own help. */
@NullMarked
package io.bitcuts.cli.manual;

import org.jspecify.annotations.NullMarked;
