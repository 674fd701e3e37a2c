/** Sends frames on a schedule, and accounts for each one that comes back. */
@NullMarked
package io.bitcuts.trafficgen.load;

import org.jspecify.annotations.NullMarked;
