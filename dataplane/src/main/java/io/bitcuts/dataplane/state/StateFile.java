package io.bitcuts.dataplane.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.live.SetEdit;
import io.bitcuts.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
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
 * CHECKSUM set add|delete NAME MEMBER..
 * </pre>
 *
 * <p>Version 2 is for directions with rules of their own. A second head and listing, of the reverse direction, follow
 * the first, and an edit to those has {@code reverse} before its position.
 */
final class StateFile {
    private static final String MAGIC = "bitcuts-state ";
    private static final String SHARED_RULES = MAGIC + "1";
    private static final String OWN_RULES = MAGIC + "2";
    private static final String REVERSE_EDIT = Direction.REVERSE + " ";
    private static final String SET_EDIT = "set ";
    private static final int CHECKSUM_CHARACTERS = 8;

    /** Which release's reading of the rule file its digest stands for. That of 1.0.0, which wrote no such key, is 1. */
    private static final int READER = 2;

    /** Leaves room for a full journal in the one array that the file is read into. */
    private static final long MAX_SNAPSHOT_BYTES = 1_800_000_000;

    private final String name;
    private final byte[] bytes;
    private int at;

    private StateFile(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    static ByteBuffer[] snapshot(SavedState state) {
        Directions<SavedRules> directions = state.directions();
        List<ByteBuffer> parts = new ArrayList<>();
        parts.add(UTF_8.encode((directions.shared() ? SHARED_RULES : OWN_RULES) + "\n"));
        directions.owners().forEach(direction -> parts.addAll(section(directions.get(direction), state.revision())));
        if (parts.stream().mapToLong(ByteBuffer::remaining).sum() > MAX_SNAPSHOT_BYTES) {
            throw new InputException("the rules are too large for --state-dir: their listing is over 1.8 GB");
        }
        return parts.toArray(ByteBuffer[]::new);
    }

    private static List<ByteBuffer> section(SavedRules saved, long revision) {
        RuleSet rules = saved.rules().toRuleSet();
        byte[] listing = RulePrinter.listing(rules).getBytes(UTF_8);
        JsonNode head = Json.MAPPER
                .createObjectNode()
                .put("revision", revision)
                .put("name", rules.name())
                .put("fileDigest", saved.fileDigest().replace(FirstReleaseState.MARK, ""))
                .put("reader", saved.fileDigest().startsWith(FirstReleaseState.MARK) ? 1 : READER)
                .put("editsSinceLoad", saved.editsSinceLoad())
                .put("listingBytes", listing.length)
                .put("listingChecksum", checksum(listing));
        return List.of(checkedLine(head.toString()), ByteBuffer.wrap(listing));
    }

    static ByteBuffer line(Direction direction, Edit edit) {
        String inserted = edit.inserted();
        return checkedLine((direction == Direction.REVERSE ? REVERSE_EDIT : "")
                + edit.position()
                + (inserted == null ? "" : " " + inserted.strip()));
    }

    static ByteBuffer line(SetEdit edit) {
        return checkedLine(SET_EDIT + (edit.adding() ? "add " : "delete ") + GuardText.encode(edit.name()) + " "
                + edit.membersText());
    }

    private static ByteBuffer checkedLine(String text) {
        return UTF_8.encode(checksum(text.getBytes(UTF_8)) + " " + text + "\n");
    }

    private static String checksum(byte[] bytes) {
        CRC32C sum = new CRC32C();
        sum.update(bytes);
        return HexFormat.of().toHexDigits((int) sum.getValue());
    }

    static SavedState read(String name, byte[] bytes) {
        StateFile file = new StateFile(name, bytes);
        SavedState saved = file.readSnapshot();
        // A last line without its end is a write that was cut off, and so was never acknowledged.
        while (file.lineEnd() >= 0) {
            String line = file.readCheckedLine();
            if (line.startsWith(SET_EDIT)) {
                String[] words = line.split(" ", 4);
                SetEdit edit = SetEdit.parse(words[1].equals("add"), GuardText.decode(words[2]), words[3]);
                saved = saved.edited(edit.applyTo(saved.lists(), _ -> {}));
                continue;
            }
            Direction direction = line.startsWith(REVERSE_EDIT) ? Direction.REVERSE : Direction.FORWARD;
            String[] words = line.substring(direction == Direction.REVERSE ? REVERSE_EDIT.length() : 0)
                    .split(" ", 2);
            Edit edit = new Edit(Integer.parseInt(words[0]), words.length == 2 ? words[1] : null);
            saved = saved.edited(direction, edit.applyTo(saved.lists().get(direction)));
        }
        return saved;
    }

    static SavedState readBeforeJournal(String name, byte[] bytes) {
        return new StateFile(name, bytes).readSnapshot();
    }

    private SavedState readSnapshot() {
        String first = readLine();
        if (!first.equals(SHARED_RULES) && !first.equals(OWN_RULES)) {
            throw first.startsWith(MAGIC)
                    ? new InputException(
                            name + ": was saved by a newer release; this one reads up to '" + OWN_RULES + "'")
                    : damaged("it is not a saved state");
        }
        SavedRules forward = readSection();
        Directions<SavedRules> directions =
                first.equals(SHARED_RULES) ? Directions.both(forward) : oneListIfEqual(forward, readSection());
        return new SavedState(directions, forward.rules().revision());
    }

    private static Directions<SavedRules> oneListIfEqual(SavedRules forward, SavedRules reverse) {
        boolean equal = forward.rules().size() == reverse.rules().size()
                && forward.rules().toRuleSet().equals(reverse.rules().toRuleSet());
        return Directions.of(
                forward,
                equal ? new SavedRules(forward.rules(), reverse.fileDigest(), reverse.editsSinceLoad()) : reverse);
    }

    private SavedRules readSection() {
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
        RuleSet rules;
        try {
            rules = RuleFiles.read(head.path("name").asText(), new ByteArrayInputStream(listing), ReadOptions.DEFAULTS);
        } catch (InputException refused) {
            throw damaged("its copy of the rules does not load (" + refused.getMessage() + ")");
        }
        return new SavedRules(
                RuleList.of(rules, head.path("revision").asLong()),
                (head.path("reader").asInt(1) == 1 ? FirstReleaseState.MARK : "")
                        + head.path("fileDigest").asText(),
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
