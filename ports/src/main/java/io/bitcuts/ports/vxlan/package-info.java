/** The {@code vxlan} port: Ethernet frames in UDP datagrams (RFC 7348), through ordinary sockets. */
@NullMarked
package io.bitcuts.ports.vxlan;

import org.jspecify.annotations.NullMarked;
