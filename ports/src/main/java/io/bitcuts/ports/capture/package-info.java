/** Reads pcap and pcapng, and writes pcap. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.capture;

import org.jspecify.annotations.NullMarked;
