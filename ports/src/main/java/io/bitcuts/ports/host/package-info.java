/** What the host offers a port, and what to do where it lacks something. */
@NullMarked
package io.bitcuts.ports.host;

import org.jspecify.annotations.NullMarked;
