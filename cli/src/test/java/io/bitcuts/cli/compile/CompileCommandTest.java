package io.bitcuts.cli.compile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompileCommandTest {
    private final Path rules = Needs.projectFile("configs/fw-1k.rules");

    @Test
    void describesProvesAndWritesLeaves(@TempDir Path folder) throws IOException {
        Path leaves = folder.resolve("leaves");
        JsonNode result = Cli.run("compile", rules, "--verify", "--leaves", leaves, "--json")
                .expect(0)
                .json();
        assertThat(result.get("verified").asBoolean()).isTrue();
        assertThat(result.at("/tables/0/worstNodes").asInt()).isPositive();
        assertThat(result.at("/tables/0/worstLeafBlocks").asInt()).isPositive();
        assertThat(Files.readAllLines(leaves))
                .hasSizeGreaterThan(result.get("leafHeaders").asInt());
    }

    @Test
    void theLeastSizeThatARefusalNamesIsEnough() {
        String refusal =
                Cli.run("compile", rules, "--memory-limit", "1kB").expect(2).err();
        long least = Long.parseLong(refusal.replaceAll("(?s).*least possible size is ([0-9]+).*", "$1"));
        for (long limit : new long[] {least, least * 3 / 2}) {
            JsonNode result = Cli.run("compile", rules, "--memory-limit", limit, "--verify", "--json")
                    .expect(0)
                    .json();
            assertThat(result.get("tableBytes").asLong()).isLessThanOrEqualTo(limit);
        }
        Cli.run("compile", rules, "--memory-limit", least - 1).expect(2);
    }

    @Test
    void neverWritesLeavesOverTheRules(@TempDir Path folder) throws IOException {
        Path copy = Files.copy(rules, folder.resolve("rules"));
        assertThat(Cli.run("compile", copy, "--leaves", copy).expect(2).err()).contains("would overwrite");
        assertThat(copy).hasSameBinaryContentAs(rules);
    }

    @ParameterizedTest
    @ValueSource(strings = {"acl1", "acl2", "acl3", "acl4", "acl5", "fw1", "fw2", "fw3", "fw4", "fw5", "ipc1", "ipc2"})
    void provesTheClassBenchSetsInTwoMegabytes(String kind) {
        Path file = Needs.testData("rulesets/classbench/" + kind + "_10k");
        JsonNode result =
                Cli.run("compile", file, "--verify", "--json").expect(0).json();
        assertThat(result.get("tableBytes").asLong()).isLessThanOrEqualTo(2_000_000);
    }
}
