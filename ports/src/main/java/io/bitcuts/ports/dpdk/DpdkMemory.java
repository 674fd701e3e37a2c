package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.host.KernelFiles;
import java.util.List;

/** How much memory DPDK needs, and how much the host has in hugepages. */
final class DpdkMemory {
    static final long MEBIBYTE = 1 << 20;

    private static final long BASE_BYTES = 32 * MEBIBYTE;
    /** What the shim's port.c adds to a pool for each queue's caches and bursts, and a margin. */
    private static final long SPARE_MBUFS = 2048;
    /** An mbuf's header, headroom and padding, and the rounding of its room. */
    private static final long MBUF_OVERHEAD_BYTES = 1536;

    static final long PAGE_BYTES = 4096;
    private static final String POOLS = "sys/kernel/mm/hugepages";

    private DpdkMemory() {}

    /** An upper bound. On small pages DPDK may keep an mbuf from crossing one, so each is counted as whole pages. */
    static long neededBytes(List<DpdkSpec> specs, int workers) {
        long transmitSlots =
                specs.stream().mapToLong(spec -> spec.ringSlots() / 2).sum();
        long bytes = BASE_BYTES;
        for (DpdkSpec spec : specs) {
            long mbufBytes = Math.ceilDiv(spec.mtu() + MBUF_OVERHEAD_BYTES, PAGE_BYTES) * PAGE_BYTES;
            bytes += workers * (spec.ringSlots() + transmitSlots + SPARE_MBUFS) * mbufBytes;
        }
        return bytes;
    }

    static long freeHugeBytes(KernelFiles files) {
        return freeBytesIn(files, POOLS);
    }

    static long freeHugeBytes(KernelFiles files, long node) {
        return freeBytesIn(files, poolsOf(node));
    }

    static String poolsOf(long node) {
        return node < 0 ? POOLS : "sys/devices/system/node/node" + node + "/hugepages";
    }

    private static long freeBytesIn(KernelFiles files, String folder) {
        return files.names(folder).stream()
                .filter(pool -> pool.matches("hugepages-[0-9]+kB"))
                .mapToLong(pool -> Long.parseLong(pool.replaceAll("[^0-9]", ""))
                        * 1024
                        * files.number(folder + "/" + pool + "/free_hugepages", 0))
                .sum();
    }
}
