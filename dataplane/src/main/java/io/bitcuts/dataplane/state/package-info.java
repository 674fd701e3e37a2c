/** Keeps acknowledged rule changes on disk. */
@NullMarked
package io.bitcuts.dataplane.state;

import org.jspecify.annotations.NullMarked;
