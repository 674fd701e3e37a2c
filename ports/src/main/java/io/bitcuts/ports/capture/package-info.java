/** Reads pcap and pcapng, and writes pcap. */
@NullMarked
package io.bitcuts.ports.capture;

import org.jspecify.annotations.NullMarked;
