package io.bitcuts.ports.replay;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.function.IntPredicate;
import org.agrona.BitUtil;

/**
 * Frames off the heap, with their descriptors ready to be copied into a burst. The descriptors run on for one burst
 * past the last frame, starting over, so a burst may begin at any frame.
 *
 * <pre>
 * | descriptors of all frames | of 64 more | frames, each on cache lines of its own |
 * </pre>
 */
final class FrameLoop {
    /** The tag of a frame that should be denied. Other frames have 0. */
    private static final int SHOULD_BE_DENIED = 1;

    private static final int BURST_BYTES = FrameBurst.CAPACITY * FrameBurst.DESCRIPTOR_BYTES;

    private final MemorySegment memory;
    private final int size;
    /** For each frame, how many should pass in the burst that begins there. */
    private final byte[] passingInBurst;

    FrameLoop(List<byte[]> frames, IntPredicate passes) {
        size = frames.size();
        long descriptorBytes = (long) size * FrameBurst.DESCRIPTOR_BYTES + BURST_BYTES;
        long offset = BitUtil.align(descriptorBytes, (long) BitUtil.CACHE_LINE_LENGTH);
        memory = HugePages.allocate(
                Arena.ofAuto(),
                offset + frames.stream().mapToLong(FrameLoop::slotBytes).sum());
        for (int index = 0; index < size; index++) {
            byte[] frame = frames.get(index);
            MemorySegment.copy(frame, 0, memory, ValueLayout.JAVA_BYTE, offset, frame.length);
            RawMemory.putLong(descriptor(index) + FrameBurst.ADDRESS_OFFSET, memory.address() + offset);
            RawMemory.putInt(descriptor(index) + FrameBurst.LENGTH_OFFSET, frame.length);
            RawMemory.putInt(descriptor(index) + FrameBurst.TAG_OFFSET, passes.test(index) ? 0 : SHOULD_BE_DENIED);
            offset += slotBytes(frame);
        }
        for (int index = size; index < size + FrameBurst.CAPACITY; index++) {
            copy(descriptor(index - size), descriptor(index), FrameBurst.DESCRIPTOR_BYTES);
        }
        passingInBurst = new byte[size];
        for (int index = 0; index < size; index++) {
            passingInBurst[index] = (byte) (FrameBurst.CAPACITY - countDenied(descriptor(index), FrameBurst.CAPACITY));
        }
    }

    static long slotBytes(byte[] frame) {
        return BitUtil.align(Math.max(1, frame.length), BitUtil.CACHE_LINE_LENGTH);
    }

    /** How many of these descriptors are of frames that should be denied. */
    static int countDenied(long descriptors, int count) {
        int denied = 0;
        for (int index = 0; index < count; index++) {
            denied += Descriptors.tag(descriptors, index);
        }
        return denied;
    }

    int size() {
        return size;
    }

    /** Fills a whole burst, beginning at a frame, and returns how many of its frames should pass. */
    int fill(FrameBurst burst, int first) {
        copy(descriptor(first), burst.descriptorsAddress(), BURST_BYTES);
        burst.size(FrameBurst.CAPACITY);
        return passingInBurst[first];
    }

    private long descriptor(int index) {
        return Descriptors.at(memory.address(), index);
    }

    private static void copy(long from, long to, int bytes) {
        MemorySegment.copy(RawMemory.ALL, from, RawMemory.ALL, to, bytes);
    }
}
