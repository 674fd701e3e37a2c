/** The routes of the control API and of the read-only listener, and their client. */
@NullMarked
package io.bitcuts.dataplane.control;

import org.jspecify.annotations.NullMarked;
