/** What the generator sends: headers with their right verdicts, and the frames built from them. */
@NullMarked
package io.bitcuts.trafficgen.traffic;

import org.jspecify.annotations.NullMarked;
