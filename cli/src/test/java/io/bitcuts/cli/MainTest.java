package io.bitcuts.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
    static Set<String> commands() {
        return Main.allCommands().getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void eachHelpHasAnExampleOfItsOwn(String command) {
        assertThat(Cli.run(command, "--help").expect(0).out()).containsPattern("(?s)Example:.*bitcuts " + command);
    }

    @Test
    void aMistypedCommandGetsOneLineAndASuggestion() {
        assertThat(Cli.run("clasify").expect(2).err()).hasLineCount(1).contains("classify");
    }

    @Test
    void theLauncherGivesAVectorKernelWithoutAWarning() {
        Result result = Child.run(
                Cli.builder("compile", Needs.projectFile("configs/acl-1k.rules"), "--set", "bitcuts.kernel=avx2"));
        assertThat(result.expect(0).err()).isEmpty();
        assertThat(result.out()).contains("avx2");
    }

    @Test
    void aClosedPipeEndsACommandQuietly() {
        ProcessBuilder synth = Cli.builder("synth", "--kind", "acl", "--rules", 50_000, "--seed", 1);
        synth.command().addAll(0, List.of("bash", "-o", "pipefail", "-c", "\"$@\" | head -n 1", "bash"));
        Result result = Child.run(synth).expect(0);
        assertThat(result.out()).hasLineCount(1);
        assertThat(result.err()).isEmpty();
    }

    @Test
    void aFullDiskIsAnError() {
        ProcessBuilder synth = Cli.builder("synth", "--kind", "acl", "--rules", 10, "--seed", 1);
        synth.command().addAll(0, List.of("bash", "-c", "\"$@\" >/dev/full", "bash"));
        assertThat(Child.run(synth).expect(3).err()).hasLineCount(1).contains("standard output");
    }
}
