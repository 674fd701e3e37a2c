package io.bitcuts.ports.xdp;

import io.bitcuts.ports.frame.FrameBurst;
import java.util.List;
import java.util.Set;

/**
 * The locked memory that a process's AF_XDP ports need, as the shim's worker.c lays it out.
 *
 * @param owners the workers that have sockets
 * @param slots the receive buffers for each queue
 */
record XdpMemory(List<Nic> nics, int owners, int slots) {
    static final int LEAST_SLOTS = 256;
    /** More than drivers keep on their own rings by default, which is at most 2,048. */
    static final int USUAL_SLOTS = 4096;

    private static final int SMALL_BUFFER_BYTES = 2048;
    /** A buffer cannot be larger than a page. */
    private static final int LARGE_BUFFER_BYTES = 4096;
    /** XDP_PACKET_HEADROOM, which the kernel keeps in front of a received frame. */
    private static final int HEADROOM_BYTES = 256;
    /** Before a driver allows zero-copy, it adds the header, two VLAN tags and the FCS to the MTU. */
    private static final int OVERHEAD_BYTES = 26;

    static final int LARGEST_MTU = LARGE_BUFFER_BYTES - HEADROOM_BYTES - OVERHEAD_BYTES;

    /**
     * In zero-copy these round the room of a buffer down to whole kilobytes. That leaves 1,024 bytes of a small one,
     * and the device drops a longer frame or splits it in two.
     */
    private static final Set<String> ROUNDING_DRIVERS = Set.of("igb", "igc", "ixgbe");

    private static final int ROUNDING_BYTES = 1024;

    /** Rings as large as asked for, or else as the limit allows. */
    static XdpMemory plan(List<Nic> nics, int workers, int askedSlots, long lockableBytes) {
        int owners = nics.stream().mapToInt(Nic::queuePairs).reduce(workers, Math::min);
        if (askedSlots != 0) {
            return new XdpMemory(nics, owners, askedSlots);
        }
        XdpMemory memory = new XdpMemory(nics, owners, USUAL_SLOTS);
        // The kernel counts all processes of a user against the limit, so half is left for a generator.
        while (memory.slots > LEAST_SLOTS && memory.bytes() > lockableBytes / 2) {
            memory = new XdpMemory(nics, owners, memory.slots / 2);
        }
        return memory;
    }

    int bufferBytes() {
        return nics.stream().allMatch(XdpMemory::fitsSmallBuffer) ? SMALL_BUFFER_BYTES : LARGE_BUFFER_BYTES;
    }

    private static boolean fitsSmallBuffer(Nic nic) {
        int roomBytes = SMALL_BUFFER_BYTES - HEADROOM_BYTES;
        int unusedBytes = ROUNDING_DRIVERS.contains(nic.driver()) ? roomBytes % ROUNDING_BYTES : 0;
        return nic.mtu() + OVERHEAD_BYTES <= roomBytes - unusedBytes;
    }

    int longestFrameBytes() {
        return bufferBytes() - HEADROOM_BYTES;
    }

    long bytes() {
        long receiving = nics.stream().mapToLong(Nic::receiveQueues).sum() * slots;
        long transmitting = (long) owners * nics.size() * (slots + FrameBurst.CAPACITY);
        return (receiving + transmitting) * bufferBytes();
    }
}
