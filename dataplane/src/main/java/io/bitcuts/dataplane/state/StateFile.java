package io.bitcuts.dataplane.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/**
 * The bytes of a saved state. A checksum is CRC-32C in eight hexadecimal digits.
 *
 * <pre>
 * bitcuts-state 1
 * CHECKSUM {"revision": ..., "listingBytes": ..., "listingChecksum": ..., ...}
 * the rules at that revision, as a listing
 * CHECKSUM POSITION RULE      an insert
 * CHECKSUM POSITION           a delete
 * </pre>
 */
final class StateFile {
    private static final String MAGIC = "bitcuts-state ";
    private static final String FIRST_LINE = MAGIC + "1";
    private static final int CHECKSUM_CHARACTERS = 8;

    private final String name;
    private final byte[] bytes;
    private int at;

    private StateFile(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    static ByteBuffer[] snapshot(SavedRules saved) {
        RuleSet rules = saved.rules().toRuleSet();
        byte[] listing = RulePrinter.listing(rules).getBytes(UTF_8);
        JsonNode head = Json.MAPPER
                .createObjectNode()
                .put("revision", saved.rules().revision())
                .put("name", rules.name())
                .put("fileDigest", saved.fileDigest())
                .put("editsSinceLoad", saved.editsSinceLoad())
                .put("listingBytes", listing.length)
                .put("listingChecksum", checksum(listing));
        return new ByteBuffer[] {UTF_8.encode(FIRST_LINE + "\n"), checkedLine(head.toString()), ByteBuffer.wrap(listing)
        };
    }

    static ByteBuffer line(Edit edit) {
        String inserted = edit.inserted();
        return checkedLine(edit.position() + (inserted == null ? "" : " " + inserted.strip()));
    }

    private static ByteBuffer checkedLine(String text) {
        return UTF_8.encode(checksum(text.getBytes(UTF_8)) + " " + text + "\n");
    }

    private static String checksum(byte[] bytes) {
        CRC32C sum = new CRC32C();
        sum.update(bytes);
        return HexFormat.of().toHexDigits((int) sum.getValue());
    }

    static SavedRules read(String name, byte[] bytes) {
        StateFile file = new StateFile(name, bytes);
        SavedRules saved = file.readSnapshot();
        // A last line without its end is a write that was cut off, and so was never acknowledged.
        while (file.lineEnd() >= 0) {
            String[] words = file.readCheckedLine().split(" ", 2);
            Edit edit = new Edit(Integer.parseInt(words[0]), words.length == 2 ? words[1] : null);
            saved = saved.edited(edit.applyTo(saved.rules()));
        }
        return saved;
    }

    private SavedRules readSnapshot() {
        String first = readLine();
        if (!first.equals(FIRST_LINE)) {
            throw first.startsWith(MAGIC)
                    ? new InputException(name + ": was saved by a newer release; this one reads '" + FIRST_LINE + "'")
                    : damaged("it is not a saved state");
        }
        JsonNode head;
        try {
            head = Json.MAPPER.readTree(readCheckedLine());
        } catch (IOException notJson) {
            throw damaged("its head is unreadable");
        }
        int length = Math.clamp(head.path("listingBytes").asLong(), 0, bytes.length - at);
        byte[] listing = Arrays.copyOfRange(bytes, at, at + length);
        at += length;
        if (!checksum(listing).equals(head.path("listingChecksum").asText())) {
            throw damaged("its rules do not match their checksum");
        }
        RuleSet rules =
                RuleFiles.read(head.path("name").asText(), new ByteArrayInputStream(listing), ReadOptions.DEFAULTS);
        return new SavedRules(
                RuleList.of(rules, head.path("revision").asLong()),
                head.path("fileDigest").asText(),
                head.path("editsSinceLoad").asLong());
    }

    private String readCheckedLine() {
        int start = at;
        String line = readLine();
        String text = line.substring(Math.min(CHECKSUM_CHARACTERS + 1, line.length()));
        if (!line.startsWith(checksum(text.getBytes(UTF_8)) + " ")) {
            throw damaged("the line at byte " + start + " does not match its checksum");
        }
        return text;
    }

    private String readLine() {
        int end = lineEnd();
        if (end < 0) {
            throw damaged("it is cut short");
        }
        String line = new String(bytes, at, end - at, UTF_8);
        at = end + 1;
        return line;
    }

    private int lineEnd() {
        for (int index = at; index < bytes.length; index++) {
            if (bytes[index] == '\n') {
                return index;
            }
        }
        return -1;
    }

    private InputException damaged(String cause) {
        return new InputException(name + ": is damaged: " + cause + "; move it away to start from the rule file");
    }
}
