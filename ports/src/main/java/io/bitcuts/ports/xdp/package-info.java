/** The {@code af-xdp} port: a kernel interface, read and written through AF_XDP sockets. */
@NullMarked
package io.bitcuts.ports.xdp;

import org.jspecify.annotations.NullMarked;
