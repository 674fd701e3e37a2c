package io.bitcuts.classifier.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.classifier.BadInputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule file's stripped lines, without blank ones and {@code #} comments, for as many passes as its format needs.
 * They wait off the heap, so that a file past the limits is refused however small the heap is.
 *
 * <pre>
 * chunk: | line number:32 | length:32 | UTF-8 | line number:32 | ...
 * </pre>
 */
public final class StoredLines implements AutoCloseable {
    private static final int CHUNK_BYTES = 4 * Limits.MAX_LINE_CHARACTERS;

    private final List<MemorySegment> fullChunks = new ArrayList<>();
    private final ByteBuffer lastChunk = ByteBuffer.allocate(CHUNK_BYTES);
    private @Nullable Arena arena;
    private int count;

    /** Takes one line, and says whether to go on. */
    public interface Visitor {
        boolean visit(int lineNumber, String line);
    }

    void addAll(TextLines lines) {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (lines.lineNumber() > Limits.MAX_LINES) {
                throw new BadInputException(lines.name() + ": more than the limit of " + Limits.MAX_LINES + " lines");
            }
            String text = line.strip();
            if (!text.isEmpty() && text.charAt(0) != '#') {
                if (++count > Limits.MAX_RULES) {
                    throw lines.error("more than the limit of " + Limits.MAX_RULES + " rules");
                }
                add((int) lines.lineNumber(), text.getBytes(UTF_8));
            }
        }
    }

    private void add(int lineNumber, byte[] text) {
        if (lastChunk.remaining() < 2 * Integer.BYTES + text.length) {
            if (arena == null) {
                arena = Arena.ofConfined();
            }
            MemorySegment chunk = arena.allocate(lastChunk.position());
            MemorySegment.copy(lastChunk.array(), 0, chunk, ValueLayout.JAVA_BYTE, 0, lastChunk.position());
            fullChunks.add(chunk);
            lastChunk.clear();
        }
        lastChunk.putInt(lineNumber).putInt(text.length).put(text);
    }

    public void forEach(Visitor visitor) {
        for (MemorySegment chunk : fullChunks) {
            if (!visit(ByteBuffer.wrap(chunk.toArray(ValueLayout.JAVA_BYTE)), visitor)) {
                return;
            }
        }
        visit(ByteBuffer.wrap(lastChunk.array(), 0, lastChunk.position()), visitor);
    }

    private static boolean visit(ByteBuffer chunk, Visitor visitor) {
        while (chunk.hasRemaining()) {
            int lineNumber = chunk.getInt();
            byte[] text = new byte[chunk.getInt()];
            chunk.get(text);
            if (!visitor.visit(lineNumber, new String(text, UTF_8))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        if (arena != null) {
            arena.close();
        }
    }
}
