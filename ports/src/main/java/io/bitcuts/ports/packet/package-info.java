/** Turns Ethernet frames into keys. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.packet;

import org.jspecify.annotations.NullMarked;
