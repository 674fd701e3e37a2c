package io.bitcuts.rules.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Tells encodings apart, and makes lines plain. */
public final class Characters {
    static final int SNIFF_BYTES = 4;
    private static final char REPLACEMENT = '\ufffd';
    private static final char END_OF_DOS_FILE = 0x1A;

    private static final char ESCAPE = 0x1B;

    /** Colours, the erasing of a line's rest, modes, character sets and window titles. None moves the cursor. */
    private static final Pattern COLOUR_CODE = Pattern.compile(
            "\\e(?:\\[[\\d;:]{0,40}m|\\[0?K|\\[\\?[\\d;]{1,40}[hl]|\\(B|[=>]|][^\\a\\e]{0,400}(?:\\a|\\e\\\\))");

    private static final Pattern PAGER = Pattern.compile("(?i) ?<?-{2,3} ?more");

    private Characters() {}

    /** The wide encoding that the first bytes show, or else ISO 8859-1, which leaves bytes for {@link #narrow}. */
    static Charset sniff(byte[] start) {
        String hex = HexFormat.of().formatHex(start);
        if (hex.equals("fffe0000") || hex.equals("0000feff")) {
            return start[0] == 0 ? UTF_32BE : UTF_32LE;
        }
        if (hex.startsWith("fffe") || (start.length > 1 && start[0] != 0 && start[1] == 0)) {
            return UTF_16LE;
        }
        if (hex.startsWith("feff") || (start.length > 1 && start[0] == 0 && start[1] != 0)) {
            return UTF_16BE;
        }
        return ISO_8859_1;
    }

    /** Reads a line of bytes as UTF-8, or as Windows-1252 if it is not that. Only comments and names can differ. */
    static String narrow(String bytesAsCharacters) {
        byte[] bytes = bytesAsCharacters.getBytes(ISO_8859_1);
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    /**
     * Turns odd spaces into plain ones, drops invisible marks and colour codes, and disarms what else would steer a
     * terminal.
     */
    public static String plain(String saved) {
        String line =
                saved.indexOf(ESCAPE) < 0 ? saved : COLOUR_CODE.matcher(saved).replaceAll("");
        if (line.indexOf('\b') >= 0 && !PAGER.matcher(line).lookingAt()) {
            line = overtyped(line, saved.contains(ESCAPE + "[K"));
        }
        StringBuilder plain = new StringBuilder(line.length());
        for (int at = 0; at < line.length(); at++) {
            char next = line.charAt(at);
            if (next == '\t') {
                plain.append(next);
            } else if (Character.isSpaceChar(next)
                    || Character.isWhitespace(next)
                    || next == '\b'
                    || next == END_OF_DOS_FILE) {
                plain.append(' ');
            } else if (Character.getType(next) != Character.FORMAT) {
                plain.append(Character.isISOControl(next) ? REPLACEMENT : next);
            }
        }
        return plain.toString();
    }

    /** What the screen showed of a line that was corrected with the backspace key, which {@code erased} the rest or not. */
    private static String overtyped(String typed, boolean erased) {
        StringBuilder screen = new StringBuilder();
        int cursor = 0;
        for (int at = 0; at < typed.length(); at++) {
            if (typed.charAt(at) == '\b') {
                cursor = Math.max(0, cursor - 1);
            } else {
                screen.replace(cursor, cursor + 1, typed.substring(at, at + 1));
                cursor++;
            }
        }
        return erased ? screen.substring(0, cursor) : screen.toString();
    }
}
