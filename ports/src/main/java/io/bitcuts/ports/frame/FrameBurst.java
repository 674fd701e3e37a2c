package io.bitcuts.ports.frame;

import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Descriptors of up to 64 frames, off the heap, where the C shim reads and fills them too. One thread owns it.
 *
 * <pre>
 * 0          8          12         16
 * | address  | length   | tag      |
 * </pre>
 *
 * The length excludes the FCS. The tag is zero for a frame in plain memory. A port that can transmit its own receive
 * buffers without a copy puts there what it needs to recognise them; everyone else passes it on untouched.
 */
public final class FrameBurst {
    public static final int CAPACITY = KeyBurst.CAPACITY;
    public static final int ADDRESS_OFFSET = 0;
    public static final int LENGTH_OFFSET = 8;
    public static final int TAG_OFFSET = 12;
    public static final int DESCRIPTOR_BYTES = 16;

    private final MemorySegment descriptors = Arena.ofAuto().allocate((long) CAPACITY * DESCRIPTOR_BYTES, 64);
    private int size;

    public int size() {
        return size;
    }

    /** Declares how many descriptors, counted from index 0, have been set. */
    public void size(int frames) {
        size = frames;
    }

    /** Where the descriptors start. Valid only while this burst is reachable. */
    public long descriptorsAddress() {
        return RawMemory.bounded(descriptors.address());
    }

    public long address(int index) {
        return RawMemory.bounded(RawMemory.getLong(descriptor(index) + ADDRESS_OFFSET));
    }

    public int length(int index) {
        return RawMemory.getInt(descriptor(index) + LENGTH_OFFSET);
    }

    /** Describes a frame in plain memory. */
    public void set(int index, long address, int lengthBytes) {
        RawMemory.putLong(descriptor(index) + ADDRESS_OFFSET, address);
        RawMemory.putLong(descriptor(index) + LENGTH_OFFSET, Integer.toUnsignedLong(lengthBytes));
    }

    /** Copies a descriptor, tag and all. */
    public void set(int index, FrameBurst source, int sourceIndex) {
        long from = source.descriptor(sourceIndex);
        RawMemory.putLong(descriptor(index) + ADDRESS_OFFSET, RawMemory.getLong(from + ADDRESS_OFFSET));
        RawMemory.putLong(descriptor(index) + LENGTH_OFFSET, RawMemory.getLong(from + LENGTH_OFFSET));
    }

    private long descriptor(int index) {
        return descriptorsAddress() + (long) (index & (CAPACITY - 1)) * DESCRIPTOR_BYTES;
    }
}
