/** Passes a wire from a running dataplane to a new one. {@link TakeOverChannel} shows the steps. */
@NullMarked
package io.bitcuts.dataplane.takeover;

import org.jspecify.annotations.NullMarked;
