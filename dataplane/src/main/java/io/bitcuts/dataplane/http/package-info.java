/** Small HTTP listeners on Netty, and the client of the one on a Unix socket. Knows no routes. */
@NullMarked
package io.bitcuts.dataplane.http;

import org.jspecify.annotations.NullMarked;
