/** Reads pcap and pcapng, and writes pcap. Internal to BitCuts. */
@NullMarked
package io.bitcuts.dataplane.capture;

import org.jspecify.annotations.NullMarked;
