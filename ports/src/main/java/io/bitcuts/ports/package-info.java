/**
 * Moves frames in and out, and parses them into keys. The dataplane and the generator share it.
 *
 * <p>Start from {@link io.bitcuts.ports.Ports}, which opens a port by its spec. {@code port.PortQueue} says who owns a
 * buffer when.
 */
@NullMarked
package io.bitcuts.ports;

import org.jspecify.annotations.NullMarked;
