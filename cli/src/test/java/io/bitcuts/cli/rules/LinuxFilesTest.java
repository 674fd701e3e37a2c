package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Firewalls that other people wrote, and small cases with the kernel's answers. Both come with the test data. */
class LinuxFilesTest {
    @TempDir
    Path folder;

    /** The files of one kind. */
    static List<Path> realFiles(String kind) throws IOException {
        Path files = Needs.testData("real-files");
        return rows(files.resolve("FILES.tsv"))
                .filter(row -> row.get(1).equals(kind))
                .map(row -> files.resolve(row.getFirst()))
                .toList();
    }

    private static Stream<List<String>> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream().skip(1).map(line -> List.of(line.split("\t")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"iptables", "nftables"})
    void nineFilesInTenLoad(String kind) throws IOException {
        List<Path> files = realFiles(kind);
        List<String> refused = new ArrayList<>();
        for (Path file : files) {
            ReadOptions options = ReadOptions.DEFAULTS.withInterfaces("eth0", "eth1");
            try {
                Stream.of("INPUT", "FORWARD").forEach(chain -> RuleFiles.read(file, options.withChain(chain)));
            } catch (InputException refusal) {
                refused.add(String.valueOf(refusal.getMessage()));
            }
        }
        refused.forEach(System.out::println);
        assertThat(files).isNotEmpty();
        assertThat(refused).hasSizeLessThanOrEqualTo(files.size() / 10);
    }

    @Test
    void everyCaseGetsItsAnswer() throws IOException {
        Path cases = Needs.testData("cases");
        Map<String, List<List<String>>> byFile = rows(cases.resolve("CASES.tsv"))
                .filter(row -> row.getFirst().matches(".*\\.(v4|v6|nft)|ipset.*"))
                .collect(Collectors.groupingBy(List::getFirst));
        assertThat(byFile.values()).isNotEmpty().allSatisfy(rows -> {
            List<String> first = rows.getFirst();
            Path trace = Files.write(
                    folder.resolve("trace"),
                    rows.stream().map(row -> row.get(2)).toList());
            List<Object> arguments = new ArrayList<>(List.of("classify", cases.resolve(first.getFirst()), trace));
            Stream.of(first.get(1).split(" "))
                    .filter(word -> !word.equals("-"))
                    .forEach(word -> arguments.add(word.startsWith("--") ? word : cases.resolve(word)));
            Result result = Cli.run(arguments.toArray());
            switch (first.get(4)) {
                case "refuse" -> result.expect(2);
                case "warn" -> assertThat(result.expect(0).err()).contains("warning");
                default ->
                    assertThat(result.expect(0).out().lines().map(line -> line.split("\t")[1]))
                            .as(first.getFirst())
                            .isEqualTo(rows.stream().map(row -> row.get(3)).toList());
            }
        });
    }
}
