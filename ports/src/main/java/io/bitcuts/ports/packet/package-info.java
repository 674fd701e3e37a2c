/** Turns Ethernet frames into keys. */
@NullMarked
package io.bitcuts.ports.packet;

import org.jspecify.annotations.NullMarked;
