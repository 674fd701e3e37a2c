package io.bitcuts.cli.classify;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.tables.policy.Algorithm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every algorithm against the answers of DPDK's classifier, on the twelve ClassBench sets of 1,000 rules. */
class EveryAlgorithmTest {
    private static final List<String> SEEDS =
            List.of("acl1", "acl2", "acl3", "acl4", "acl5", "fw1", "fw2", "fw3", "fw4", "fw5", "ipc1", "ipc2");
    private static final String AMPLE_TIME = "--time-budget=300s";

    /** These two search for a good table. How long they search changes its speed, and not how it is laid out. */
    private static final Map<String, String> SHORTER_SEARCHES =
            Map.of("multibit-rl", "multibit-rl.rollouts=8", "dbs", "dbs.selection=incremental");

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @MethodSource("io.bitcuts.tables.policy.Algorithm#all")
    void givesTheKnownAnswers(Algorithm algorithm) throws IOException {
        assertAnswers(algorithm.toString(), SHORTER_SEARCHES.get(algorithm.toString()));
    }

    @Test
    void soDoesEffiCutsWithGrouping() throws IOException {
        assertAnswers("efficuts", "efficuts.grouping=on");
    }

    private static void assertAnswers(String algorithm, @Nullable String setting) throws IOException {
        for (String seed : SEEDS) {
            Path rules = Needs.testData("rulesets/classbench/" + seed + "_1k");
            Path trace = Needs.testData("rulesets/answers/" + seed + "_1k.trace");
            List<Object> words =
                    new ArrayList<>(List.of("classify", rules, trace, "--algorithm=" + algorithm, AMPLE_TIME));
            if (setting != null) {
                words.add("--set=" + setting);
            }
            List<String> matches = Cli.run(words.toArray())
                    .expect(0)
                    .out()
                    .lines()
                    .map(line -> line.substring(0, line.indexOf('\t')))
                    .toList();
            assertThat(matches)
                    .as("%s on %s", algorithm, rules)
                    .isEqualTo(Files.readAllLines(Needs.testData("rulesets/answers/" + seed + "_1k.expected")));
        }
    }
}
