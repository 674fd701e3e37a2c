package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.FullSpeed;
import io.bitcuts.cli.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code classify} gives the answers of DPDK's classifier, on each lookup kernel. */
class AnswersTest {
    private static final String NO_MATCH_IN_DPDK = "4294967295";

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @ValueSource(strings = {"scalar", "avx2", "avx512"})
    void reproducesEveryAnswerFile(String kernel, @TempDir Path folder) throws IOException {
        Needs.testData("rulesets");
        if (kernel.equals(FullSpeed.needVectors())) {
            Path log = folder.resolve("jit.log");
            Child.run(Cli.java(AnswersTest.class, new FullSpeed(log).flag(), "-Dlog=" + log, "-XX:+UseParallelGC"))
                    .expect(0);
        } else {
            checkEveryAnswerFile(kernel);
        }
    }

    /** In a JVM of its own, where the log can be of no other kernel, gives every answer from C2's code. */
    static void main() throws IOException {
        String kernel = FullSpeed.needVectors();
        Path sets = Needs.testData("rulesets");
        Child.await("C2 to compile the vector kernel", () -> {
            decidingRules(sets.resolve("classbench/fw1_1k"), sets.resolve("answers/fw1_1k.trace"), kernel);
            return new FullSpeed(Path.of(System.getProperty("log"))).reached();
        });
        checkEveryAnswerFile(kernel);
    }

    private static void checkEveryAnswerFile(String kernel) throws IOException {
        Path sets = Needs.testData("rulesets");
        List<String> names;
        try (Stream<Path> files = Files.list(sets.resolve("answers"))) {
            names = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".trace"))
                    .map(name -> name.replace(".trace", ""))
                    .toList();
        }
        assertThat(names).isNotEmpty();
        for (String name : names) {
            Path published = sets.resolve("classbench/" + name);
            Path rules = Files.exists(published) ? published : sets.resolve("generated/" + name);
            assertThat(decidingRules(rules, sets.resolve("answers/" + name + ".trace"), kernel))
                    .as(name)
                    .isEqualTo(Files.readAllLines(sets.resolve("answers/" + name + ".expected")));
        }
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @ValueSource(strings = {"scalar", "avx2", "avx512"})
    void reproducesDpdksSamples(String kernel) throws IOException {
        for (String name : List.of("acl1v4_5", "acl1v6_1")) {
            Path trace = Needs.testData("rulesets/dpdk/" + name + "_trace");
            List<String> expected = Files.readAllLines(trace).stream()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.split("\\s+")[5])
                    .map(rule -> rule.equals(NO_MATCH_IN_DPDK) ? "-" : Integer.toString(Integer.parseInt(rule) + 1))
                    .toList();
            assertThat(decidingRules(trace.resolveSibling(name + "_rule"), trace, kernel))
                    .isNotEmpty()
                    .isEqualTo(expected);
        }
    }

    private static List<String> decidingRules(Path rules, Path trace, String kernel) {
        return Cli.run("classify", rules, trace, "--set", "bitcuts.kernel=" + kernel)
                .expect(0)
                .out()
                .lines()
                .map(line -> line.substring(0, line.indexOf('\t')))
                .toList();
    }
}
