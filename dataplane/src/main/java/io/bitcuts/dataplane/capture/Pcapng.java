package io.bitcuts.dataplane.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.dataplane.worker.FrameTap;
import io.bitcuts.tables.memory.RawMemory;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Writes the pcapng blocks of a capture, little-endian.
 *
 * <pre>
 * block   | type:4 | total length:4 | fields | options | 0:4 | total length:4 |
 * option  | code:2 | length:2 | value, padded to 4 bytes |
 * </pre>
 */
final class Pcapng {
    static final int STATISTICS = 5;
    static final int PACKET = 6;

    /** Where a statistics block of ours has its one count, from the block's start. */
    static final int SKIPPED_OFFSET = 24;

    private static final int SECTION = 0x0A0D_0D0A;
    private static final int INTERFACE = 1;
    private static final int BYTE_ORDER_MAGIC = 0x1A2B_3C4D;
    private static final short ETHERNET = 1;
    private static final int OPTION_COMMENT = 1;
    private static final int OPTION_INTERFACE_NAME = 2;
    private static final int OPTION_TIME_RESOLUTION = 9;
    private static final int OPTION_OS_DROPS = 7;
    private static final byte NANOSECONDS = 9;
    private static final int MOST_TEXT_CHARACTERS = 500;

    private final ByteBuffer block =
            ByteBuffer.allocate(2 * FrameTap.SNAP_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();

    /** Starts a file, whose interfaces are numbered in this order. */
    Pcapng(List<String> interfaces) {
        begin(SECTION)
                .putInt(BYTE_ORDER_MAGIC)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1);
        end();
        for (String name : interfaces) {
            begin(INTERFACE).putShort(ETHERNET).putShort((short) 0).putInt(FrameTap.SNAP_BYTES);
            text(OPTION_INTERFACE_NAME, name);
            option(OPTION_TIME_RESOLUTION, 1).put(NANOSECONDS);
            end();
        }
    }

    void packet(FrameTap.Copy frame, long epochNs, String comment) {
        begin(PACKET).putInt(frame.port());
        time(epochNs).putInt(frame.bytes()).putInt(frame.wireBytes());
        block.put(RawMemory.ALL.asSlice(frame.address(), frame.bytes()).asByteBuffer());
        text(OPTION_COMMENT, comment);
        end();
    }

    void statistics(int port, long epochNs, long skipped) {
        begin(STATISTICS).putInt(port);
        time(epochNs);
        option(OPTION_OS_DROPS, Long.BYTES).putLong(skipped);
        end();
    }

    /** The blocks since the last call. */
    byte[] take() {
        byte[] bytes = written.toByteArray();
        written.reset();
        return bytes;
    }

    private ByteBuffer begin(int type) {
        return block.clear().putInt(type).putInt(0);
    }

    private ByteBuffer time(long epochNs) {
        return block.putInt((int) (epochNs >>> Integer.SIZE)).putInt((int) epochNs);
    }

    private void text(int code, String text) {
        byte[] bytes =
                text.substring(0, Math.min(text.length(), MOST_TEXT_CHARACTERS)).getBytes(UTF_8);
        option(code, bytes.length).put(bytes);
    }

    private ByteBuffer option(int code, int bytes) {
        while (block.position() % Integer.BYTES != 0) {
            block.put((byte) 0);
        }
        return block.putShort((short) code).putShort((short) bytes);
    }

    private void end() {
        option(0, 0);
        int length = block.position() + Integer.BYTES;
        block.putInt(length).putInt(Integer.BYTES, length);
        written.write(block.array(), 0, length);
    }
}
