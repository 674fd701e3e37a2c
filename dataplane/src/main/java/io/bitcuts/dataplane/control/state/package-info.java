/** Keeps acknowledged rule changes on disk. */
@NullMarked
package io.bitcuts.dataplane.control.state;

import org.jspecify.annotations.NullMarked;
