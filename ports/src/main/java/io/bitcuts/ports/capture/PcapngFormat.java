package io.bitcuts.ports.capture;

import static io.bitcuts.ports.capture.PcapFormat.NS_PER_SECOND;
import static io.bitcuts.ports.capture.PcapFormat.unsigned;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * pcapng: sections, each with its own byte order and interfaces. Blocks without a packet are passed over.
 *
 * <pre>
 * block  | type:4 | total length:4 | body | total length:4 |
 * </pre>
 */
final class PcapngFormat implements CaptureFormat {
    private static final int SECTION = 0x0A0D_0D0A;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;

    private static final int BYTE_ORDER_MAGIC = 0x1A2B_3C4D;
    private static final int FRAMING_BYTES = 12;
    private static final int MAX_INTERFACES = 65_536;
    private static final int TIME_RESOLUTION_OPTION = 9;
    private static final int TIME_OFFSET_OPTION = 14;

    private record Interface(int linkNumber, long snapshotBytes, BigInteger ticksPerSecond, long offsetSeconds) {
        long timestampNs(long ticks) {
            BigInteger sinceOffsetNs = BigInteger.valueOf(ticks).multiply(BigInteger.valueOf(NS_PER_SECOND));
            return sinceOffsetNs.divide(ticksPerSecond).longValue() + offsetSeconds * NS_PER_SECOND;
        }
    }

    private final CaptureInput input;
    private final List<Interface> interfaces = new ArrayList<>();
    private long bodyBytesLeft;

    PcapngFormat(CaptureInput input) {
        this.input = input;
    }

    /** The block type alone is four line ends, which could be text. */
    static boolean startsWith(ByteBuffer head) {
        return head.limit() >= FRAMING_BYTES
                && head.getInt(0) == SECTION
                && (head.getInt(8) == BYTE_ORDER_MAGIC || head.getInt(8) == Integer.reverseBytes(BYTE_ORDER_MAGIC));
    }

    @Override
    public @Nullable CapturedPacket next() throws IOException {
        CapturedPacket packet = null;
        while (packet == null && !input.atEnd()) {
            packet = readBlock();
        }
        return packet;
    }

    private @Nullable CapturedPacket readBlock() throws IOException {
        ByteBuffer head = ByteBuffer.wrap(input.peek(FRAMING_BYTES));
        if (startsWith(head)) {
            input.order(head.getInt(8) == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
        ByteBuffer header = input.read(2 * Integer.BYTES);
        long totalBytes = unsigned(header, 4);
        if (totalBytes < FRAMING_BYTES || totalBytes % Integer.BYTES != 0) {
            throw input.error("a block has the impossible length " + totalBytes);
        }
        bodyBytesLeft = totalBytes - FRAMING_BYTES;
        CapturedPacket packet = null;
        switch (header.getInt(0)) {
            case SECTION -> readSection();
            case INTERFACE -> readInterface();
            case ENHANCED_PACKET -> packet = readPacket(false);
            case OBSOLETE_PACKET -> packet = readPacket(true);
            case SIMPLE_PACKET -> packet = readSimplePacket();
            default -> {}
        }
        input.skip(bodyBytesLeft);
        if (unsigned(input.read(Integer.BYTES), 0) != totalBytes) {
            throw input.error("the two lengths of a block differ");
        }
        return packet;
    }

    private void readSection() throws IOException {
        ByteBuffer body = readBody(8);
        if (body.getInt(0) != BYTE_ORDER_MAGIC) {
            throw input.error("a section has no byte-order mark");
        }
        if (body.getChar(4) != 1) {
            throw input.error("pcapng version " + (int) body.getChar(4) + " is not supported");
        }
        interfaces.clear();
    }

    private void readInterface() throws IOException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw input.error("a section has more than " + MAX_INTERFACES + " interfaces");
        }
        ByteBuffer fixed = readBody(8);
        BigInteger ticksPerSecond = BigInteger.TEN.pow(6);
        long offsetSeconds = 0;
        while (bodyBytesLeft > 0) {
            ByteBuffer option = readBody(Integer.BYTES);
            int code = option.getChar(0);
            int length = option.getChar(2);
            ByteBuffer value = readBody(length + 3 & -4);
            if (code == 0) {
                break;
            } else if (code == TIME_RESOLUTION_OPTION && length == 1) {
                ticksPerSecond = (value.get(0) < 0 ? BigInteger.TWO : BigInteger.TEN).pow(value.get(0) & 0x7F);
            } else if (code == TIME_OFFSET_OPTION && length == Long.BYTES) {
                offsetSeconds = value.getLong(0);
            }
        }
        interfaces.add(new Interface(fixed.getChar(0), unsigned(fixed, 4), ticksPerSecond, offsetSeconds));
    }

    private CapturedPacket readPacket(boolean shortInterfaceNumber) throws IOException {
        ByteBuffer fixed = readBody(20);
        Interface source = numbered(shortInterfaceNumber ? fixed.getChar(0) : unsigned(fixed, 0));
        long ticks = unsigned(fixed, 4) << Integer.SIZE | unsigned(fixed, 8);
        long capturedBytes = claim(unsigned(fixed, 12));
        return input.packet(source.linkNumber, source.timestampNs(ticks), capturedBytes, unsigned(fixed, 16));
    }

    private CapturedPacket readSimplePacket() throws IOException {
        long originalBytes = unsigned(readBody(Integer.BYTES), 0);
        Interface source = numbered(0);
        long capturedBytes = source.snapshotBytes == 0 ? originalBytes : Math.min(originalBytes, source.snapshotBytes);
        return input.packet(source.linkNumber, 0, claim(capturedBytes), originalBytes);
    }

    private Interface numbered(long number) {
        if (number >= interfaces.size()) {
            throw input.error("a packet names interface " + number + ", which the file does not describe");
        }
        return interfaces.get((int) number);
    }

    private ByteBuffer readBody(int count) throws IOException {
        return input.read((int) claim(count));
    }

    private long claim(long count) {
        if (count > bodyBytesLeft) {
            throw input.error("a block is shorter than its contents");
        }
        bodyBytesLeft -= count;
        return count;
    }
}
