package io.bitcuts.dataplane.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
    @TempDir
    Path folder;

    private volatile SavedState saved = new SavedState(
            Directions.both(new SavedRules(
                    RuleList.of(
                            RuleFiles.parse("caf\u00e9.acl", "permit tcp any any eq 80\n", ReadOptions.DEFAULTS), 7),
                    "d",
                    0)),
            7);

    private byte[] saveWithEdits(int count) throws IOException {
        try (StateDirectory state = new StateDirectory(folder)) {
            assertThat(state.read()).isEmpty();
            state.save(saved);
            for (int index = 0; index < count; index++) {
                Edit edit = index % 3 == 2 ? Edit.delete(2) : Edit.insert(1, "deny udp any any eq " + index);
                saved = saved.edited(
                        Direction.FORWARD, edit.applyTo(saved.lists().forward()));
                state.saveEdit(Direction.FORWARD, edit, saved);
            }
        }
        return Files.readAllBytes(folder.resolve("bitcuts.state"));
    }

    private void assertIsSaved(SavedState state) {
        SavedRules read = state.directions().forward();
        assertThat(state.digest()).isEqualTo(saved.digest());
        assertThat(state.revision()).isEqualTo(saved.revision());
        assertThat(read.rules().name()).isEqualTo("caf\u00e9.acl");
        assertThat(read.editsSinceLoad()).isEqualTo(saved.directions().forward().editsSinceLoad());
        assertThat(read.fileDigest()).isEqualTo("d");
    }

    @Test
    void keepsEditsAcrossARewriteOfTheFile() throws IOException {
        saveWithEdits(StateDirectory.MOST_EDITS_IN_FILE + 5);
        try (StateDirectory state = new StateDirectory(folder)) {
            assertIsSaved(state.read().orElseThrow());
        }
    }

    @Test
    void anEditThatWasCutOffNeverHappened() throws IOException {
        byte[] bytes = saveWithEdits(2);
        for (int cut = 1; cut < 20; cut++) {
            SavedState read = StateFile.read("state", Arrays.copyOf(bytes, bytes.length - cut));
            assertThat(read.revision()).isEqualTo(8);
        }
    }

    @Test
    void damageToAnyOtherByteIsNoticed() throws IOException {
        byte[] bytes = saveWithEdits(3);
        assertIsSaved(StateFile.read("state", bytes));
        for (int at = 0; at < bytes.length - 1; at++) {
            byte[] damaged = bytes.clone();
            damaged[at] ^= 1;
            assertThatThrownBy(() -> StateFile.read("state", damaged))
                    .isInstanceOf(InputException.class)
                    .hasMessageMatching("state: (is damaged|was saved by a newer release).*");
        }
    }

    /** A shutdown interrupts the threads that serve changes. */
    @Test
    void anInterruptNeverLeavesARefusedEditOnDisk() throws InterruptedException {
        for (int round = 0; round < 30; round++) {
            try (StateDirectory state = new StateDirectory(folder)) {
                SavedState before = saved;
                state.save(saved);
                Thread editor = Thread.ofPlatform().start(() -> editUntilInterrupted(state));
                while (saved.revision() < before.revision() + 3) {
                    Thread.yield();
                }
                editor.interrupt();
                editor.join();
                assertIsSaved(state.read().orElseThrow());
            }
        }
    }

    private void editUntilInterrupted(StateDirectory state) {
        while (!Thread.currentThread().isInterrupted()) {
            Edit edit = saved.lists().forward().size() > 1 ? Edit.delete(1) : Edit.insert(1, "deny udp any any");
            SavedState next =
                    saved.edited(Direction.FORWARD, edit.applyTo(saved.lists().forward()));
            state.saveEdit(Direction.FORWARD, edit, next);
            saved = next;
        }
    }

    /** A label can be longer than any line of the file that it came from. */
    @Test
    void aLongLabelComesBack() {
        Box box = Box.all(Family.IPV4);
        List<Entry> entries = List.of(new Entry(box, 1, Action.PERMIT));
        String label = "\u00e9".repeat(5 * Limits.MAX_LINE_CHARACTERS);
        RuleSet rules = new RuleSet(
                "large", "iptables", List.of(new Rule(1, label)), Map.of(Space.IPV4, entries), Action.DENY, List.of());
        try (StateDirectory state = new StateDirectory(folder)) {
            state.save(new SavedState(Directions.both(new SavedRules(RuleList.of(rules, 1), "d", 0)), 1));
            RuleList read = state.read().orElseThrow().lists().forward();
            assertThat(read.toRuleSet().entries(Space.IPV4).equals(entries)).isTrue();
            assertThat(read.rule(1).text().equals(label)).isTrue();
        }
    }

    @Test
    void aStateThatAnyoneCouldHaveWrittenIsRefused() throws IOException {
        saveWithEdits(0);
        Files.setPosixFilePermissions(folder.resolve("bitcuts.state"), PosixFilePermissions.fromString("rw-rw-rw-"));
        try (StateDirectory state = new StateDirectory(folder)) {
            assertThatThrownBy(state::read).hasMessageContaining("can be written by every user");
        }
    }

    @Test
    void twoDataplanesCannotShareOne() {
        try (StateDirectory first = new StateDirectory(folder)) {
            assertThat(first.read()).isEmpty();
            assertThatThrownBy(() -> new StateDirectory(folder)).hasMessageContaining("another dataplane");
        }
    }
}
