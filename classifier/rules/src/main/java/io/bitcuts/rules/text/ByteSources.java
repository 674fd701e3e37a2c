package io.bitcuts.rules.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.bitcuts.rules.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Opens input, which may be a pipe and may be gzipped. */
public final class ByteSources {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final String GZIP_MAGIC = "\u001f\u008b";
    private static final Map<String, String> OTHER_PACKERS =
            Map.of("PK\u0003\u0004", "zip", "\u00fd7zX", "xz", "(\u00b5/\u00fd", "zstd", "BZh9", "bzip2");

    private ByteSources() {}

    /** The bytes of a file as they are stored. */
    public static InputStream open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": is a directory, not a file");
        }
        try {
            // Unlike a channel, this stream never seeks, so it also reads pipes.
            return new FileInputStream(file.toFile());
        } catch (FileNotFoundException failure) {
            String cause = Files.notExists(file) ? "no such file" : "cannot be read: " + failure.getMessage();
            throw new InputException(file + ": " + cause, failure);
        }
    }

    /** The stream, gunzipped if need be and fit for {@link #peek}. Closes it on failure. */
    public static InputStream unpacked(String name, InputStream stored) {
        try {
            InputStream buffered = new BufferedInputStream(stored, BUFFER_BYTES);
            String start = new String(peek(buffered, 4), ISO_8859_1);
            if (OTHER_PACKERS.containsKey(start)) {
                throw new IOException("it is packed with " + OTHER_PACKERS.get(start) + "; unpack it, or use gzip");
            }
            return start.startsWith(GZIP_MAGIC)
                    ? new BufferedInputStream(new GZIPInputStream(buffered, BUFFER_BYTES), BUFFER_BYTES)
                    : buffered;
        } catch (IOException failure) {
            close(stored);
            throw unreadable(name, failure);
        }
    }

    /** Up to {@code count} bytes, which stay in the stream. */
    public static byte[] peek(InputStream markable, int count) throws IOException {
        markable.mark(count);
        byte[] bytes = markable.readNBytes(count);
        markable.reset();
        return bytes;
    }

    static InputException unreadable(String name, IOException failure) {
        String cause = switch (failure) {
            case EOFException _ -> "the gzip data is cut short";
            case ZipException _ -> "the gzip data is damaged: " + failure.getMessage();
            default -> "cannot be read: " + failure.getMessage();
        };
        return new InputException(name + ": " + cause, failure);
    }

    static void close(InputStream input) {
        try {
            input.close();
        } catch (IOException ignored) {
            // Nothing was written, so nothing is lost.
        }
    }
}
