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

/** Tells encodings apart, and makes lines plain. */
public final class Characters {
    static final int SNIFF_BYTES = 4;
    private static final char REPLACEMENT = '\ufffd';
    private static final char END_OF_DOS_FILE = 0x1A;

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

    /** Turns odd spaces into plain ones, drops invisible marks, and disarms what would steer a terminal. */
    public static String plain(String line) {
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
}
