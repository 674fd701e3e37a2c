package io.bitcuts.cli.classify;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.tables.policy.Algorithm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every algorithm against the answers of DPDK's classifier, on the twelve ClassBench sets of 1,000 rules. */
class EveryAlgorithmTest {
    private static final List<String> SEEDS =
            List.of("acl1", "acl2", "acl3", "acl4", "acl5", "fw1", "fw2", "fw3", "fw4", "fw5", "ipc1", "ipc2");

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @MethodSource("io.bitcuts.tables.policy.Algorithm#all")
    void givesTheKnownAnswers(Algorithm algorithm) throws IOException {
        // Training fills whatever time it has. The others get enough that a busy machine fails nothing.
        String budget = algorithm.equals(Algorithm.named("multibit-rl")) ? "1s" : "300s";
        assertAnswers("--algorithm=" + algorithm, "--time-budget=" + budget);
    }

    @Test
    void soDoesEffiCutsWithGrouping() throws IOException {
        assertAnswers("--algorithm=efficuts", "--set=efficuts.grouping=on");
    }

    private static void assertAnswers(String algorithm, String option) throws IOException {
        for (String seed : SEEDS) {
            Path rules = Needs.testData("rulesets/classbench/" + seed + "_1k");
            Path trace = Needs.testData("rulesets/answers/" + seed + "_1k.trace");
            List<String> matches = Cli.run("classify", rules, trace, algorithm, option)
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
