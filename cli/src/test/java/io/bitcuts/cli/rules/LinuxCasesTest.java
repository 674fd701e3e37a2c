package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.rules.syntax.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The table of cases in linux-cases.txt, which says how to add one. */
class LinuxCasesTest {
    @TempDir
    Path folder;

    static Stream<Arguments> cases() throws IOException {
        String all = Files.readString(Needs.projectFile("cli/src/test/resources/linux-cases.txt"));
        return Stream.of(all.split("\n== ")).skip(1).map(each -> {
            String[] parts = each.split("[|\n]", 3);
            return Arguments.of(parts[0].strip(), parts[1], parts[2].lines().toList());
        });
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void isReadAsTheTableSays(String name, String flags, List<String> lines) throws IOException {
        Path file = folder.resolve("rules");
        for (String line : lines) {
            if (line.startsWith("++ ")) {
                file = folder.resolve(line.substring(3));
            } else if (!line.matches("[?!~]{2} .*")) {
                Files.writeString(file, line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
        }
        List<String[]> questions =
                marked("??", lines).stream().map(line -> line.split(" -> ", 2)).toList();
        Path trace = Files.write(
                folder.resolve("trace"),
                Stream.concat(questions.stream().map(each -> each[0]), Stream.of("1 2 3 4 0"))
                        .toList());
        List<Object> arguments = new ArrayList<>(List.of("classify", folder.resolve("rules"), trace));
        Tokens.split(flags, "")
                .forEach(word -> arguments.add(Files.exists(folder.resolve(word)) ? folder.resolve(word) : word));

        List<String> refusals = marked("!!", lines);
        Result result = Cli.run(arguments.toArray()).expect(refusals.isEmpty() ? 0 : 2);
        Stream.concat(refusals.stream(), marked("~~", lines).stream())
                .forEach(text -> assertThat(result.err()).contains(text));
        assertThat(result.err()
                        .lines()
                        .filter(line -> !line.contains("warning"))
                        .count())
                .as(result.err())
                .isLessThanOrEqualTo(refusals.size());
        assertThat(result.out()
                        .lines()
                        .limit(questions.size())
                        .map(line -> String.join(" ", List.of(line.split("\t")).subList(0, 2))))
                .as(name)
                .isEqualTo(questions.stream().map(each -> each[1]).toList());
    }

    private static List<String> marked(String mark, List<String> lines) {
        return lines.stream()
                .filter(line -> line.startsWith(mark))
                .map(line -> line.substring(3))
                .toList();
    }
}
