/** Header traces: a header on each line, with columns for what else guards can read of a packet. */
@NullMarked
package io.bitcuts.rules.trace;

import org.jspecify.annotations.NullMarked;
