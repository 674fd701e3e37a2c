/** Text files as people really save them, the limits on their size, and messages that name a line. */
@NullMarked
package io.bitcuts.rules.text;

import org.jspecify.annotations.NullMarked;
