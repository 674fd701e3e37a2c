/** The port that loops frames from memory. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.replay;

import org.jspecify.annotations.NullMarked;
