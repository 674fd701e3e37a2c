/** The port that reads and writes capture files. Internal to BitCuts. */
@NullMarked
package io.bitcuts.ports.pcap;

import org.jspecify.annotations.NullMarked;
