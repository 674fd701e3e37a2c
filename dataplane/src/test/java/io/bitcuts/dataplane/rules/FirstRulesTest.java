package io.bitcuts.dataplane.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirstRulesTest {
    @TempDir
    Path folder;

    private final List<String> log = new ArrayList<>();

    /** Starts with one rule, inserts another, and starts again with the file holding this text. */
    private SavedState restartWith(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("rules"), "permit tcp any any\n");
        RuleSettings settings = new RuleSettings(
                file,
                false,
                ReadOptions.DEFAULTS,
                DirectionOptions.DEFAULTS,
                null,
                Algorithm.LINEAR,
                BuildOptions.DEFAULTS,
                folder);
        try (StateDirectory state = new StateDirectory(folder)) {
            try (RuleControl control = new RuleControl(settings, state, log::add)) {
                control.save();
                assertThat(control.edit(
                                        Direction.FORWARD,
                                        Edit.insert(1, "deny tcp any any eq 22"),
                                        ChangeOptions.UNCONDITIONAL)
                                .saved())
                        .isTrue();
            }
            Files.writeString(file, text);
            return FirstRules.choose(settings, state, log::add);
        }
    }

    @Test
    void aNewCommentKeepsTheLiveChanges() throws IOException {
        assertThat(restartWith("! mine\npermit tcp any any\n").lists().forward().size())
                .isEqualTo(2);
    }

    @Test
    void aBrokenFileKeepsThemToo() throws IOException {
        assertThat(restartWith("permit tcp\n").lists().forward().size()).isEqualTo(2);
        assertThat(log).contains("warning: starting with the saved rules instead");
    }

    @Test
    void otherRulesReplaceThemAndTheyAreSetAside() throws IOException {
        SavedState chosen = restartWith("permit udp any any\n");
        assertThat(chosen.lists().forward().rule(1).text()).isEqualTo("permit udp any any");
        assertThat(chosen.revision()).isEqualTo(3);
        Path copy = Path.of(log.getLast().replaceAll(".* kept in ", ""));
        assertThat(RuleFiles.read(copy, ReadOptions.DEFAULTS).rules()).hasSize(2);
    }
}
