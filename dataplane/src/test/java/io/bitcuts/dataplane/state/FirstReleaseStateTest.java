package io.bitcuts.dataplane.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.tables.live.RuleList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the time of a file can tell, where its rules cannot be matched with the saved ones. */
class FirstReleaseStateTest {
    private static final String DIGEST = FirstReleaseState.MARK + "of a reading that is gone";

    @TempDir
    Path folder;

    private boolean isUnchanged(String savedName, String savedText, Duration fileAge) throws IOException {
        Path file = Files.writeString(folder.resolve("my.acl"), "deny udp any any\npermit tcp any any\n");
        RuleList saved = RuleList.of(RuleFiles.parse(savedName, savedText, ReadOptions.DEFAULTS), 1);
        return new FirstReleaseState(
                        DIGEST, new SavedRules(saved, DIGEST, 0), Instant.now().plus(fileAge))
                .isUnchanged(file, RuleFiles.read(file, ReadOptions.DEFAULTS));
    }

    @Test
    void anOlderFileMayYieldMoreRulesTodayButNotFewer() throws IOException {
        assertThat(isUnchanged("my.acl", "permit tcp any any", Duration.ofHours(1)))
                .isTrue();
        assertThat(isUnchanged("my.acl", "permit tcp any any", Duration.ZERO)).isFalse();
        assertThat(isUnchanged("my.acl", "permit icmp any any", Duration.ofHours(1)))
                .isFalse();
    }

    @Test
    void aClientsLoadOutlivesAnOlderFile() throws IOException {
        assertThat(isUnchanged("standard input", "permit icmp any any", Duration.ofHours(1)))
                .isTrue();
        assertThat(isUnchanged("standard input", "permit icmp any any", Duration.ofHours(-1)))
                .isFalse();
    }
}
