/** Turns Ethernet frames into keys. Internal to BitCuts. */
@NullMarked
package io.bitcuts.dataplane.packet;

import org.jspecify.annotations.NullMarked;
