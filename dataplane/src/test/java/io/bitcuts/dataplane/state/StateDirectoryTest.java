package io.bitcuts.dataplane.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.RuleList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
    @TempDir
    Path folder;

    private SavedState saved = new SavedState(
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

    @Test
    void twoDataplanesCannotShareOne() {
        try (StateDirectory first = new StateDirectory(folder)) {
            assertThat(first.read()).isEmpty();
            assertThatThrownBy(() -> new StateDirectory(folder)).hasMessageContaining("another dataplane");
        }
    }
}
