/** The pinned threads that receive, classify, transmit and count. */
@NullMarked
package io.bitcuts.dataplane.worker;

import org.jspecify.annotations.NullMarked;
