package io.bitcuts.dataplane.capture;

import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes a capture on in whole blocks, and counts as it goes. Any thread may ask for the counts. */
public final class CaptureCopier {
    private static final int HEAD_BYTES = 8;

    private final OutputStream output;
    private final Map<Integer, Long> skippedByPort = new HashMap<>();
    private long frames;

    /** @param output is flushed whenever nothing more has arrived */
    public CaptureCopier(OutputStream output) {
        this.output = output;
    }

    public void copy(InputStream input) {
        try {
            for (ByteBuffer block = next(input); block != null; block = next(input)) {
                count(block);
                output.write(block.array(), block.arrayOffset(), block.limit());
                if (input.available() == 0) {
                    output.flush();
                }
            }
            output.flush();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static @Nullable ByteBuffer next(InputStream input) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(input.readNBytes(HEAD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        if (head.limit() < HEAD_BYTES) {
            return null;
        }
        int length = head.getInt(Integer.BYTES);
        ByteBuffer block = ByteBuffer.allocate(length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(head)
                .put(input.readNBytes(length - HEAD_BYTES));
        return block.hasRemaining() ? null : block;
    }

    private synchronized void count(ByteBuffer block) {
        if (block.getInt(0) == Pcapng.PACKET) {
            frames++;
        } else if (block.getInt(0) == Pcapng.STATISTICS) {
            skippedByPort.put(block.getInt(HEAD_BYTES), block.getLong(Pcapng.SKIPPED_OFFSET));
        }
    }

    public synchronized String summary() {
        long skipped =
                skippedByPort.values().stream().mapToLong(Long::longValue).sum();
        return "captured " + Text.count(frames, "frame") + ", and skipped " + Text.count(skipped) + " for lack of room";
    }
}
