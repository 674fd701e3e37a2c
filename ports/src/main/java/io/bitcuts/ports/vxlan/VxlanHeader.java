package io.bitcuts.ports.vxlan;

import io.bitcuts.tables.memory.RawMemory;

/**
 * <pre>
 * 0         1            4       7            8
 * | flags   | reserved   | VNI   | reserved   | Ethernet frame, without FCS
 * </pre>
 */
final class VxlanHeader {
    static final int BYTES = 8;
    /** Jumbo frames fit, as cloud networks mirror them. */
    static final int MAX_FRAME_BYTES = 9216;

    private static final int VNI_IS_VALID = 0x08;
    private static final int VNI_OFFSET = 4;

    private VxlanHeader() {}

    static void write(long address, int vni) {
        RawMemory.putInt(address, VNI_IS_VALID);
        RawMemory.putInt(address + VNI_OFFSET, Integer.reverseBytes(vni << 8));
    }

    static boolean valid(long address, int datagramBytes) {
        return datagramBytes >= BYTES && (RawMemory.getByte(address) & VNI_IS_VALID) != 0;
    }

    static int vni(long address) {
        return Integer.reverseBytes(RawMemory.getInt(address + VNI_OFFSET)) >>> 8;
    }
}
