/** The throughput, frame loss, latency and back-to-back tests of RFC 2544. */
@NullMarked
package io.bitcuts.trafficgen.rfc2544;

import org.jspecify.annotations.NullMarked;
