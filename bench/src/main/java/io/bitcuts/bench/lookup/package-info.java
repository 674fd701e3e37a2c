/** Times bare lookups: ours, and those of DPDK's classifier. */
@NullMarked
package io.bitcuts.bench.lookup;

import org.jspecify.annotations.NullMarked;
