package io.bitcuts.ports.frame;

import io.bitcuts.tables.memory.RawMemory;

/**
 * The descriptors of a {@link FrameBurst}, for loops that keep their address in a register. Nothing checks the index,
 * which must be below the burst's capacity.
 */
public final class Descriptors {
    private Descriptors() {}

    public static long at(long descriptors, int index) {
        return descriptors + (long) index * FrameBurst.DESCRIPTOR_BYTES;
    }

    public static long address(long descriptors, int index) {
        return RawMemory.getLong(at(descriptors, index) + FrameBurst.ADDRESS_OFFSET);
    }

    public static int length(long descriptors, int index) {
        return RawMemory.getInt(at(descriptors, index) + FrameBurst.LENGTH_OFFSET);
    }

    public static int tag(long descriptors, int index) {
        return RawMemory.getInt(at(descriptors, index) + FrameBurst.TAG_OFFSET);
    }

    /** Describes a frame in plain memory. The length is not negative. */
    public static void set(long descriptors, int index, long address, long lengthBytes) {
        RawMemory.putLong(at(descriptors, index) + FrameBurst.ADDRESS_OFFSET, address);
        RawMemory.putLong(at(descriptors, index) + FrameBurst.LENGTH_OFFSET, lengthBytes);
    }

    public static void copy(long from, long to) {
        RawMemory.putLong(to, RawMemory.getLong(from));
        RawMemory.putLong(to + Long.BYTES, RawMemory.getLong(from + Long.BYTES));
    }
}
