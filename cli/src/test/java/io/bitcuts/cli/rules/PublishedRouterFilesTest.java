package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.syntax.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Router configurations and block lists that other people wrote, from the outside test data. */
class PublishedRouterFilesTest {
    /** What such a file may be refused for: it lacks a definition, tests what we cannot see, or is not one that a router takes. */
    private static final Pattern FAIR_CAUSE = Pattern.compile(
            "is not defined in this file|this is a Junos configuration"
                    + "|runs backwards|'udf' cannot be honoured|an IPv6 rule in an IPv4 list|unknown or misplaced word 'router'");

    private static List<List<String>> rows(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
    }

    @Test
    void aFileLoadsUnlessItCannotBeHonoured() throws IOException {
        Path table = Needs.testData("real-files/FILES.tsv");
        List<List<String>> files = rows(table).stream()
                .filter(row -> row.getFirst().startsWith("routers/"))
                .toList();
        Map<String, String> refusals = new TreeMap<>();
        for (List<String> row : files) {
            for (String list : Tokens.split(row.get(2), "")) {
                try {
                    RuleFiles.read(
                            table.resolveSibling(row.getFirst()),
                            ReadOptions.DEFAULTS.withAcl(list.equals("-") ? null : list));
                } catch (InputException refusal) {
                    refusals.putIfAbsent(
                            row.getFirst(),
                            String.valueOf(refusal.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElseThrow());
                }
            }
        }
        assertThat(refusals.values()).allMatch(FAIR_CAUSE.asPredicate()).hasSizeLessThan(files.size() / 7);
    }

    @Test
    void theSmallCasesGetTheirVerdicts(@TempDir Path folder) throws IOException {
        Path table = Needs.testData("cases/CASES.tsv");
        for (List<String> row : rows(table)) {
            if (row.getFirst().endsWith(".acl") || row.getFirst().startsWith("list-")) {
                Path trace = Files.writeString(folder.resolve("trace"), row.get(2));
                Stream<String> flags = Tokens.split(row.get(1), "").stream().filter(flag -> !flag.equals("-"));
                Result result =
                        Cli.run(Stream.concat(Stream.of("classify", table.resolveSibling(row.getFirst()), trace), flags)
                                .toArray());
                assertThat(
                                result.status() == 2
                                        ? "refuse"
                                        : Tokens.split(result.out(), "").get(1))
                        .as("%s: %s", row, result.err())
                        .isIn(row.get(3), row.get(4));
            }
        }
    }
}
