package io.bitcuts.ports.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Classic pcap, in either byte order.
 *
 * <pre>
 * file    | magic:4 | major:2 | minor:2 | unused:8 | snapshot length:4 | flags and link type:4 |
 * packet  | seconds:4 | fraction:4 | captured length:4 | original length:4 | bytes |
 * </pre>
 */
final class PcapFormat implements CaptureFormat {
    static final int MICROSECOND_MAGIC = 0xA1B2_C3D4;
    static final int NANOSECOND_MAGIC = 0xA1B2_3C4D;
    static final int MAJOR_VERSION = 2;
    static final int MINOR_VERSION = 4;
    static final int FILE_HEADER_BYTES = 24;
    static final int PACKET_HEADER_BYTES = 16;
    static final long NS_PER_SECOND = 1_000_000_000;

    private final CaptureInput input;
    private final long fractionNs;
    private final int linkNumber;

    PcapFormat(CaptureInput input) throws IOException {
        this.input = input;
        ByteBuffer header = input.read(FILE_HEADER_BYTES);
        header.order(isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        input.order(header.order());
        if (header.getChar(4) != MAJOR_VERSION) {
            throw input.error("pcap version " + (int) header.getChar(4) + " is not supported");
        }
        fractionNs = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1_000;
        linkNumber = header.getInt(20) & 0xFFFF;
        input.link(linkNumber);
    }

    static boolean startsWith(int firstWord) {
        return isMagic(firstWord) || isMagic(Integer.reverseBytes(firstWord));
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }

    @Override
    public @Nullable CapturedPacket next() throws IOException {
        if (input.atEnd()) {
            return null;
        }
        ByteBuffer header = input.read(PACKET_HEADER_BYTES);
        long timestampNs = unsigned(header, 0) * NS_PER_SECOND + unsigned(header, 4) * fractionNs;
        return input.packet(linkNumber, timestampNs, unsigned(header, 8), unsigned(header, 12));
    }

    static long unsigned(ByteBuffer buffer, int offset) {
        return Integer.toUnsignedLong(buffer.getInt(offset));
    }
}
