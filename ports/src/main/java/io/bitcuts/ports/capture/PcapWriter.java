package io.bitcuts.ports.capture;

import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.memory.RawMemory;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Writes Ethernet frames as pcap with nanosecond stamps. It allocates nothing per frame. For one thread at a time. */
public final class PcapWriter implements AutoCloseable {
    private static final int LINKTYPE_ETHERNET = 1;

    private final Path file;
    private final OutputStream stream;
    private final byte[] bytes = new byte[2 * CapturedPacket.MAX_BYTES];
    private final ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);

    /** Creates the file, or empties it. */
    public PcapWriter(Path file) {
        this.file = file;
        try {
            stream = new FileOutputStream(file.toFile());
        } catch (FileNotFoundException failure) {
            throw new InputException("cannot write " + failure.getMessage(), failure);
        }
        buffer.putInt(PcapFormat.NANOSECOND_MAGIC)
                .putShort((short) PcapFormat.MAJOR_VERSION)
                .putShort((short) PcapFormat.MINOR_VERSION)
                .putLong(0)
                .putInt(CapturedPacket.MAX_BYTES)
                .putInt(LINKTYPE_ETHERNET);
    }

    public void write(CapturedPacket packet) {
        int length = Math.min(packet.bytes().length, CapturedPacket.MAX_BYTES);
        startPacket(packet.timestampNs(), length, packet.wireBytes());
        buffer.put(packet.bytes(), 0, length);
    }

    /** Writes a whole frame of up to {@link CapturedPacket#MAX_BYTES} from memory. */
    public void write(long timestampNs, long address, int lengthBytes) {
        startPacket(timestampNs, lengthBytes, lengthBytes);
        MemorySegment.copy(RawMemory.ALL, ValueLayout.JAVA_BYTE, address, bytes, buffer.position(), lengthBytes);
        buffer.position(buffer.position() + lengthBytes);
    }

    private void startPacket(long timestampNs, int capturedBytes, int wireBytes) {
        if (buffer.remaining() < PcapFormat.PACKET_HEADER_BYTES + capturedBytes) {
            flush();
        }
        buffer.putInt((int) Math.floorDiv(timestampNs, PcapFormat.NS_PER_SECOND))
                .putInt((int) Math.floorMod(timestampNs, PcapFormat.NS_PER_SECOND))
                .putInt(capturedBytes)
                .putInt(wireBytes);
    }

    public void flush() {
        int length = buffer.position();
        buffer.clear();
        try {
            if (length > 0) {
                stream.write(bytes, 0, length);
            }
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
    }

    @Override
    public void close() {
        try (stream) {
            flush();
        } catch (IOException failure) {
            throw cannotWrite(failure);
        }
    }

    private HostException cannotWrite(IOException failure) {
        return new HostException("cannot write " + file + ": " + failure.getMessage(), failure);
    }
}
