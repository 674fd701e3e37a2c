/** The port that loops frames from memory. Internal to BitCuts. */
@NullMarked
package io.bitcuts.dataplane.port.replay;

import org.jspecify.annotations.NullMarked;
