/** The shared-memory link between a dataplane and a generator. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.ring;

import org.jspecify.annotations.NullMarked;
