/** The shared-memory link between a dataplane and a generator. */
@NullMarked
package io.bitcuts.ports.ring;

import org.jspecify.annotations.NullMarked;
