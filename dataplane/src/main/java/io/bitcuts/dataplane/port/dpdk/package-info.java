/** The {@code dpdk} port: any Ethernet device that DPDK drives. */
@NullMarked
package io.bitcuts.dataplane.port.dpdk;

import org.jspecify.annotations.NullMarked;
