package io.bitcuts.ports.capture;

import io.bitcuts.rules.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Streams the packets of a pcap or pcapng capture, plain or gzipped. Any fault is a {@link InputException}. */
public final class CaptureReader implements AutoCloseable {
    /** How many of a file's first bytes {@link #isCapture} needs. */
    public static final int SNIFF_BYTES = 12;

    private static final int BUFFER_BYTES = 1 << 16;

    private final InputStream stream;
    private final CaptureInput input;
    private final CaptureFormat format;

    private CaptureReader(BufferedInputStream stream, String name) throws IOException {
        this.stream = stream;
        this.input = new CaptureInput(stream, name);
        byte[] head = input.peek(SNIFF_BYTES);
        if (!isCapture(head)) {
            throw input.error(head.length == 0 ? "the file is empty" : "not a pcap or pcapng capture");
        }
        this.format = PcapngFormat.startsWith(ByteBuffer.wrap(head)) ? new PcapngFormat(input) : new PcapFormat(input);
    }

    /** Whether a file that starts so, once unpacked, is a capture. */
    public static boolean isCapture(byte[] head) {
        ByteBuffer start = ByteBuffer.wrap(head);
        return PcapngFormat.startsWith(start)
                || (head.length >= Integer.BYTES && PcapFormat.startsWith(start.getInt(0)));
    }

    public static CaptureReader open(Path file) {
        try {
            // Unlike a channel's stream, this one also reads a named pipe.
            return of(new FileInputStream(file.toFile()), file.toString());
        } catch (FileNotFoundException failure) {
            String cause = Files.isDirectory(file) ? "it is a directory" : "permission denied";
            throw new InputException(file + ": " + (Files.notExists(file) ? "no such file" : cause), failure);
        }
    }

    /** Takes over a stream that stands at the capture's first byte. The name is for messages. */
    public static CaptureReader of(InputStream stream, String name) {
        try {
            return new CaptureReader(unpacked(stream), name);
        } catch (IOException failure) {
            CloseHelper.quietClose(stream);
            throw new InputException(name + ": " + cause(failure), failure);
        } catch (InputException failure) {
            CloseHelper.quietClose(stream);
            throw failure;
        }
    }

    private static BufferedInputStream unpacked(InputStream stream) throws IOException {
        BufferedInputStream buffered = new BufferedInputStream(stream, BUFFER_BYTES);
        buffered.mark(Short.BYTES);
        int magic = buffered.read() | buffered.read() << Byte.SIZE;
        buffered.reset();
        return magic == GZIPInputStream.GZIP_MAGIC
                ? new BufferedInputStream(new GZIPInputStream(buffered, BUFFER_BYTES), BUFFER_BYTES)
                : buffered;
    }

    /** The next packet, or null at the end. */
    public @Nullable CapturedPacket next() {
        try {
            CapturedPacket packet = format.next();
            input.countPacket();
            return packet;
        } catch (IOException failure) {
            throw input.error(cause(failure));
        }
    }

    private static String cause(IOException failure) {
        return failure instanceof EOFException ? "the capture is cut short" : "cannot read: " + failure.getMessage();
    }

    @Override
    public void close() {
        CloseHelper.quietClose(stream);
    }
}
