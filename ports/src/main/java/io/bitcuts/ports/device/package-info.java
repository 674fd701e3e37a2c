/** What the ports that the C shim drives have in common. */
@NullMarked
package io.bitcuts.ports.device;

import org.jspecify.annotations.NullMarked;
