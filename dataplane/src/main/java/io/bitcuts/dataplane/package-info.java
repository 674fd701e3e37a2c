/**
 * The filter itself: pinned workers, the rules in force, and the means to watch and change them.
 *
 * <p>Start from {@link io.bitcuts.dataplane.Dataplane}. {@code worker.RxPath.poll} is the path of a frame.
 */
@NullMarked
package io.bitcuts.dataplane;

import org.jspecify.annotations.NullMarked;
