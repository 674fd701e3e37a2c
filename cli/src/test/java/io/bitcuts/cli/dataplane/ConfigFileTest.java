package io.bitcuts.cli.dataplane;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.dataplane.Settings;
import io.bitcuts.rules.InputException;
import io.bitcuts.tables.policy.Algorithm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
    private static final String FULL = """
            version = 1
            rules = "my.rules"
            port = ["ring:/a", "ring:/b"]
            algorithm = "efficuts"
            set = { efficuts.grouping = "on" }
            Memory_Limit = "1MB"
            no-forward = true
            watch = false
            chain = "FORWARD"
            metrics = 9464
            eal = ["-n 4", "--no-pci"]
            """;

    @TempDir
    Path folder;

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("c.toml"), text);
    }

    private static Settings read(Path file) {
        DataplaneFlags flags = new DataplaneFlags();
        ConfigFile.apply(file, flags, flag -> false);
        return flags.settings(new PrintWriter(Writer.nullWriter()));
    }

    @Test
    void readsEveryKindOfValueHoweverTheFileWasSaved() throws IOException {
        Settings settings = read(Files.writeString(folder.resolve("c.toml"), FULL.replace("\n", "\r\n"), UTF_16));
        assertThat(settings.rules().file()).isEqualTo(folder.resolve("my.rules"));
        assertThat(settings.ports()).hasSize(2);
        assertThat(settings.rules().build().settings()).isEqualTo(Map.of("efficuts.grouping", "on"));
        assertThat(settings.rules().build().memoryLimitBytes()).hasValue(1_000_000);
        assertThat(settings.engine().forward()).isFalse();
        assertThat(settings.rules().watch()).isFalse();
        assertThat(settings.rules().read().chain()).isEqualTo("FORWARD");
        assertThat(settings.metricsAddress().getPort()).isEqualTo(9464);
        assertThat(settings.portOptions().ealArguments()).containsExactly("-n", "4", "--no-pci");
    }

    @Test
    void aFlagOverridesItsKey() throws IOException {
        DataplaneFlags flags = new DataplaneFlags();
        flags.algorithm = Algorithm.named("tss");
        ConfigFile.apply(write(FULL), flags, "--algorithm"::equals);
        assertThat(flags.algorithm).isEqualTo(Algorithm.named("tss"));
        assertThat(flags.noForward).isTrue();
    }

    @Test
    void theExampleIsSound() {
        assertThat(read(Needs.projectFile("configs/dataplane.toml")).rules().file())
                .exists();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            algoritm = "tss"       | c.toml:2: unknown key 'algoritm'; did you mean 'algorithm'?
            ports = ["ring:/a"]    | did you mean 'port'?
            colour = 1             | each key is a flag
            [control]              | c.toml:2: [control]: the file has no sections
            version = 2            | c.toml:2: this release reads version 1, not 2
            default = "drop"       | c.toml:2:
            watch = "often"        | c.toml:2:
            binth = 0              | c.toml:2: --binth must be
            cores = [99999]        | c.toml:2: cores '99999'
            rules = ["a", "b"]     | takes one value
            rules = a              | c.toml:2: not TOML
            """)
    void aMistakeIsNamedWithItsLine(String line, String message) throws IOException {
        assertThat(Cli.run("dataplane", write("# mine\n" + line + "\n"))
                        .expect(2)
                        .err())
                .contains(message)
                .hasLineCount(1);
    }

    @Test
    void aDamagedFileIsReadOrRefusedAndNothingElse() throws IOException {
        Random random = new Random(1);
        String alphabet = "=\"'[]{},.\n\\ 0a-\u0000";
        int refused = 0;
        for (int round = 0; round < 100; round++) {
            StringBuilder text = new StringBuilder(FULL);
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(3), "" + alphabet.charAt(random.nextInt(alphabet.length())));
            try {
                read(write(text.toString()));
            } catch (InputException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(30, 99);
        assertThatThrownBy(() -> read(write("eal = " + "[".repeat(50_000)))).isInstanceOf(InputException.class);
    }
}
