package io.bitcuts.ports.packet;

import static io.bitcuts.ports.packet.Wire.u64;
import static io.bitcuts.ports.packet.Wire.u8;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;

/**
 * The short cut for the commonest frame: sound, untagged IPv4 without options, not a fragment. Its fields lie at fixed
 * offsets. It judges nothing: whatever it does not recognise goes to {@link FrameParser}.
 *
 * <pre>
 * 12     14     16         20         23         26          34
 * | 0800 | 45 . | length . | fragment . | protocol . | addresses | transport header
 * </pre>
 */
final class PlainIpv4 {
    private static final int TOTAL_LENGTH = 16;
    private static final int FRAGMENT = 20;
    private static final int PROTOCOL = 23;
    private static final int ADDRESSES = 26;
    private static final int TRANSPORT = 34;
    private static final int READ_BYTES = TRANSPORT + TransportHeaders.DIGEST_BYTES;

    // As the bytes lie in memory, lowest first.
    private static final int TYPE_AND_VERSION = 0x45_0008;
    private static final int TYPE_AND_VERSION_BITS = 0xFF_FFFF;
    private static final int FRAGMENT_BITS = 0xFF3F;

    private PlainIpv4() {}

    /** Writes each plain frame's key at the frame's own index, and returns a bit for each other frame. */
    static long extract(FrameBurst frames, KeyBurst keys) {
        long descriptors = frames.descriptorsAddress();
        long keyWords = keys.address();
        long others = 0;
        int count = frames.size();
        for (int index = 0; index < count; index++) {
            long frame = Descriptors.address(descriptors, index);
            long length = Descriptors.length(descriptors, index);
            if (length < READ_BYTES
                    || !startsPlainly(frame)
                    || !writeKey(frame, length, keyWords + (long) index * Long.BYTES)) {
                others |= 1L << index;
            }
        }
        return others;
    }

    private static boolean startsPlainly(long frame) {
        return (RawMemory.getInt(frame + Wire.ETHER_TYPE_OFFSET) & TYPE_AND_VERSION_BITS) == TYPE_AND_VERSION
                && (RawMemory.getInt(frame + FRAGMENT) & FRAGMENT_BITS) == 0;
    }

    /** Returns whether the lengths agree, so that the key stands. */
    private static boolean writeKey(long frame, long length, long key) {
        long row = TransportHeaders.row(u8(frame + PROTOCOL));
        long digest = TransportHeaders.digest(frame + TRANSPORT);
        long totalBytes = u64(frame + TOTAL_LENGTH) >>> Long.SIZE - Short.SIZE;
        long statedBytes = TransportHeaders.statedBytes(row, digest);
        RawMemory.putLong(key, u64(frame + ADDRESSES));
        RawMemory.putLong(key + KeyBurst.WORD_STRIDE_BYTES, TransportHeaders.word(row, digest));
        return Wire.ETHERNET_BYTES + totalBytes <= length
                && Wire.IPV4_BYTES + statedBytes <= totalBytes
                && statedBytes >= TransportHeaders.leastBytes(row);
    }
}
