package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.FullSpeed;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.trace.Traces;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.bitcuts.Kernel;
import io.bitcuts.tables.bitcuts.TableCopies;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each lookup kernel gives the answers of DPDK's classifier. */
class AnswersTest {
    private static final String NO_MATCH_IN_DPDK = "4294967295";

    @Test
    void eachKernelReproducesEveryAnswerFile(@TempDir Path folder) {
        Needs.testData("rulesets");
        FullSpeed.needVectors();
        Path log = folder.resolve("jit.log");
        Child.run(Cli.java(AnswersTest.class, new FullSpeed(log).flag(), "-Dlog=" + log, "-XX:+UseParallelGC"))
                .expect(0);
    }

    /** Runs in a JVM of its own, where no other kernel has run before C2 has compiled this CPU's. */
    static void main() throws IOException {
        Path sets = Needs.testData("rulesets");
        RuleSet rules = RuleFiles.read(sets.resolve("classbench/fw1_1k"), ReadOptions.DEFAULTS);
        List<Key> trace = Traces.read(sets.resolve("answers/fw1_1k.trace"));
        Table table = build(rules, Kernel.valueOf(FullSpeed.needVectors().toUpperCase(Locale.ROOT)));
        Child.await("C2 to compile the vector kernel", () -> {
            decidingRules(rules, table, trace);
            return new FullSpeed(Path.of(System.getProperty("log"))).reached();
        });
        try (Stream<Path> files = Files.list(sets.resolve("answers"))) {
            List<String> names = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".trace"))
                    .map(name -> name.replace(".trace", ""))
                    .toList();
            assertThat(names).isNotEmpty();
            for (String name : names) {
                checkEachKernel(sets, name);
            }
        }
    }

    private static void checkEachKernel(Path sets, String name) throws IOException {
        Path published = sets.resolve("classbench/" + name);
        RuleSet rules = RuleFiles.read(
                Files.exists(published) ? published : sets.resolve("generated/" + name), ReadOptions.DEFAULTS);
        List<Key> trace = Traces.read(sets.resolve("answers/" + name + ".trace"));
        List<String> expected = Files.readAllLines(sets.resolve("answers/" + name + ".expected"));
        try (Table table = build(rules, Kernel.SCALAR)) {
            for (Kernel kernel : Kernel.values()) {
                assertThat(decidingRules(rules, TableCopies.onKernel(kernel, table), trace))
                        .as("%s on %s", name, kernel)
                        .isEqualTo(expected);
            }
        }
    }

    private static Table build(RuleSet rules, Kernel kernel) {
        BuildOptions options = BuildOptions.DEFAULTS.withSettings(Map.of(Kernel.SETTING, kernel.toString()));
        return new BitCutsBuilder().build(Family.IPV4, rules.boxes(Space.IPV4), options);
    }

    private static List<String> decidingRules(RuleSet rules, Table table, List<Key> trace) {
        List<String> numbers = new ArrayList<>();
        List<Entry> entries = rules.entries(Space.IPV4);
        KeyBurst burst = new KeyBurst(Family.IPV4);
        int[] matches = new int[KeyBurst.CAPACITY];
        for (int first = 0; first < trace.size(); first += KeyBurst.CAPACITY) {
            burst.size(0);
            trace.subList(first, Math.min(trace.size(), first + KeyBurst.CAPACITY))
                    .forEach(burst::add);
            table.classify(burst, matches);
            Arrays.stream(matches, 0, burst.size())
                    .forEach(match -> numbers.add(
                            match == Table.NO_MATCH
                                    ? "-"
                                    : "" + entries.get(match).rule()));
        }
        return numbers;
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
