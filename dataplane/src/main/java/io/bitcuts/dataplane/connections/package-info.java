/**
 * Connection tracking, with the states that Linux gives. {@link io.bitcuts.dataplane.connections.Connections} is what
 * all workers share, and each has a {@link io.bitcuts.dataplane.connections.Tracker}, which tells a packet's state
 * before the rules decide and opens its connection after.
 */
@NullMarked
package io.bitcuts.dataplane.connections;

import org.jspecify.annotations.NullMarked;
