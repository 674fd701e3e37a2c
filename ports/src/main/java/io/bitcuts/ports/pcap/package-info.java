/** The port that reads and writes capture files. */
@NullMarked
package io.bitcuts.ports.pcap;

import org.jspecify.annotations.NullMarked;
