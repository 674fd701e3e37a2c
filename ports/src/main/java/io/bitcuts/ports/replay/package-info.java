/** The port that loops frames from memory. */
@NullMarked
package io.bitcuts.ports.replay;

import org.jspecify.annotations.NullMarked;
