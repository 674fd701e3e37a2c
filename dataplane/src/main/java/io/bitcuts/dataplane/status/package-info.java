/** What a dataplane shows of itself: its status and metrics. */
@NullMarked
package io.bitcuts.dataplane.status;

import org.jspecify.annotations.NullMarked;
