package io.bitcuts.trafficgen.traffic;

import io.bitcuts.tables.memory.RawMemory;
import java.util.stream.IntStream;

/** SCTP's CRC-32C, the one checksum that a new {@link Stamp} changes. */
final class SctpChecksum {
    /** From the start of the SCTP header. The field is little-endian. */
    static final int OFFSET = 8;

    private static final int REFLECTED_POLYNOMIAL = 0x82F6_3B78;
    private static final int[] OF_BYTE =
            IntStream.range(0, 256).map(SctpChecksum::ofByte).toArray();

    private SctpChecksum() {}

    /** A CRC is linear, so flipping bits at the end of a packet flips the CRC by that of the flipped bits alone. */
    static void update(long checksumAddress, long flippedStampBits) {
        int change = 0;
        for (int shift = 0; shift < Stamp.BYTES * Byte.SIZE; shift += Byte.SIZE) {
            change = OF_BYTE[(change ^ (int) (flippedStampBits >>> shift)) & 0xFF] ^ change >>> Byte.SIZE;
        }
        RawMemory.putInt(checksumAddress, RawMemory.getInt(checksumAddress) ^ change);
    }

    private static int ofByte(int value) {
        int crc = value;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            crc = crc >>> 1 ^ (-(crc & 1) & REFLECTED_POLYNOMIAL);
        }
        return crc;
    }
}
