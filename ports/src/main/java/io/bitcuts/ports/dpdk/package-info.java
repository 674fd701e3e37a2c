/** The {@code dpdk} port: any Ethernet device that DPDK drives. */
@NullMarked
package io.bitcuts.ports.dpdk;

import org.jspecify.annotations.NullMarked;
