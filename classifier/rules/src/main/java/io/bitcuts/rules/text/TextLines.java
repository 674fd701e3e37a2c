package io.bitcuts.rules.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The one decoder of text input. It streams, and takes gzip, UTF-8, UTF-16 and Windows-1252, any line ending and odd
 * spaces. Its lines hold no control character but the tab, so they are safe to print. Every failure is a {@link
 * InputException} that names the input.
 */
public final class TextLines implements AutoCloseable {
    private final String name;
    private final InputStream input;
    private final Reader reader;
    private final int bytesPerCharacter;
    private long maxBytes;
    private int maxLineCharacters = Limits.MAX_LINE_CHARACTERS;
    private char[] buffer = new char[2 * Limits.MAX_LINE_CHARACTERS];
    private int start;
    private int end;
    private long bytesRead;
    private long lineNumber;
    private boolean afterCarriageReturn;

    private TextLines(String name, InputStream input, Charset charset, long maxBytes) {
        this.name = name;
        this.input = input;
        this.reader = new InputStreamReader(input, charset);
        this.bytesPerCharacter = " ".getBytes(charset).length;
        this.maxBytes = maxBytes;
    }

    public static TextLines open(Path file) {
        return open(file, Limits.MAX_UNPACKED_BYTES);
    }

    public static TextLines open(Path file, long maxUnpackedBytes) {
        return of(file.toString(), ByteSources.open(file), maxUnpackedBytes);
    }

    public static TextLines of(String name, String text) {
        return of(name, new ByteArrayInputStream(text.getBytes(UTF_8)), Limits.MAX_UNPACKED_BYTES);
    }

    /** Takes over a stream, and closes it when closed. */
    public static TextLines of(String name, InputStream stored, long maxUnpackedBytes) {
        InputStream input = ByteSources.unpacked(name, stored);
        try {
            Charset charset = Characters.sniff(ByteSources.peek(input, Characters.SNIFF_BYTES));
            return new TextLines(name, input, charset, maxUnpackedBytes);
        } catch (IOException failure) {
            ByteSources.close(input);
            throw ByteSources.unreadable(name, failure);
        }
    }

    /** A whole file, with each line ended by a line feed. */
    public static String readAll(Path file, long maxUnpackedBytes) {
        StringBuilder text = new StringBuilder();
        try (TextLines lines = open(file, maxUnpackedBytes)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                text.append(line).append('\n');
            }
        }
        return text.toString();
    }

    /** The next line without its ending, or null after the last. */
    public @Nullable String next() {
        if (afterCarriageReturn && (start < end || fill()) && buffer[start] == '\n') {
            start++;
        }
        afterCarriageReturn = false;
        boolean printableAscii = true;
        for (int length = 0; length <= maxLineCharacters; length++) {
            if (start + length == end && !fill()) {
                return length == 0 ? null : take(length, 0, printableAscii);
            }
            char next = buffer[start + length];
            if (next < ' ' || next > '~') {
                if (next == '\n' || next == '\r') {
                    afterCarriageReturn = next == '\r';
                    return take(length, 1, printableAscii);
                }
                if (next == 0) {
                    lineNumber++;
                    throw error("holds a NUL byte, so this is not a text file");
                }
                printableAscii &= next == '\t';
            }
        }
        lineNumber++;
        throw error("the line is longer than the limit of " + maxLineCharacters + " characters");
    }

    private String take(int length, int endingLength, boolean printableAscii) {
        String line = new String(buffer, start, length);
        start += length + endingLength;
        lineNumber++;
        return printableAscii ? line : Characters.plain(bytesPerCharacter == 1 ? Characters.narrow(line) : line);
    }

    private boolean fill() {
        if (start == 0 && end == buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * buffer.length);
        } else if (end == buffer.length) {
            System.arraycopy(buffer, start, buffer, 0, end - start);
            end -= start;
            start = 0;
        }
        try {
            int count = reader.read(buffer, end, buffer.length - end);
            if (count < 0) {
                return false;
            }
            end += count;
            bytesRead += (long) count * bytesPerCharacter;
        } catch (IOException failure) {
            throw ByteSources.unreadable(name, failure);
        }
        if (bytesRead > maxBytes) {
            throw new InputException(name + ": larger than the limit of " + maxBytes + " bytes, unpacked");
        }
        return true;
    }

    void useListingLimits() {
        maxBytes = Limits.MAX_LISTING_BYTES;
        maxLineCharacters = Limits.MAX_LISTING_LINE_CHARACTERS;
    }

    public String name() {
        return name;
    }

    /** The number of the line last returned, counted from 1. */
    public long lineNumber() {
        return lineNumber;
    }

    /** An error at the line last returned. */
    public InputException error(String cause) {
        return new InputException(name + ":" + lineNumber + ": " + cause);
    }

    @Override
    public void close() {
        ByteSources.close(input);
    }
}
