/** What the host offers a port, and what to do where it lacks something. */
@NullMarked
package io.bitcuts.dataplane.port.host;

import org.jspecify.annotations.NullMarked;
